#include "sleepysim/basics.hpp"

#include "sim/model/faults.hpp"

namespace sleepysim {

std::string Value::text() const {
  return is_bottom() ? "bottom" : std::to_string(number());
}

void Value::refuse_negative(std::int64_t number) {
  throw ApiMisuse("it made a value of " + std::to_string(number) +
                  ", but values are never negative. Write `bottom` for no value");
}

Random::Random(std::uint64_t seed, std::string_view purpose) : state_(seed) {
  for (const char letter : purpose) state_ = mix(state_, static_cast<unsigned char>(letter));
}

}  // namespace sleepysim
