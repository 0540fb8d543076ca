// Integers that survive JavaScript and jq, which hold every number as a double.
#pragma once

#include <concepts>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>

#include "support/json.hpp"

namespace sleepysim {

inline constexpr std::int64_t largest_json_integer = (std::int64_t{1} << 53) - 1;

/// A number, or a string of its digits if a double could not hold it (RFC 7493, section 2.2).
template <std::integral Integer>
Json json_integer(Integer number) {
  const bool fits = std::cmp_less_equal(number, largest_json_integer) &&
                    std::cmp_greater_equal(number, -largest_json_integer);
  return fits ? Json(number) : Json(std::to_string(number));
}

}  // namespace sleepysim
