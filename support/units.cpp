// Node's readings of durations, bandwidths and sizes.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "support/node.hpp"
#include "support/text.hpp"
#include "support/time_unit.hpp"

namespace sleepysim {
namespace {

struct Quantity {
  double amount = 0;
  std::string_view unit;
};

struct UnitScale {
  std::string_view name;
  double scale;
};

constexpr auto size_prefixes = std::to_array<UnitScale>({
    {"", 1},
    {"k", 1e3},
    {"m", 1e6},
    {"g", 1e9},
    {"t", 1e12},
    {"ki", 0x1p10},
    {"mi", 0x1p20},
    {"gi", 0x1p30},
    {"ti", 0x1p40},
    {"kilo", 1e3},
    {"mega", 1e6},
    {"giga", 1e9},
    {"tera", 1e12},
    {"kibi", 0x1p10},
    {"mebi", 0x1p20},
    {"gibi", 0x1p30},
    {"tebi", 0x1p40},
});

constexpr auto bit_and_byte_words = std::to_array<UnitScale>(
    {{"bit", 0.125}, {"bits", 0.125}, {"byte", 1}, {"bytes", 1}, {"b", 0.125}});

// No unit starts with an e, so one after the digits starts an exponent.
std::size_t number_length(std::string_view text) {
  const bool is_hexadecimal = text.starts_with("0x");
  const std::size_t end =
      is_hexadecimal ? text.find(' ') : text.find_first_not_of("0123456789+-._eE");
  return std::min(end, text.size());
}

Quantity read_quantity(const Node& node, const std::string& what, const std::string& remedy) {
  const std::string_view text = trim(node.text());
  const std::size_t length = number_length(text);
  const auto amount = parse_real(text.substr(0, length));
  if (!amount) node.fail(node.describe() + " is not a " + what, remedy);
  const Quantity quantity{*amount, trim(text.substr(length))};
  const std::string named = "the " + what + " " + node.describe();
  if (quantity.amount < 0) node.fail(named + " is negative", remedy);
  if (quantity.unit.empty()) node.fail(named + " has no unit", remedy);
  if (quantity.unit.starts_with(',')) node.fail(named + " has a comma", remedy);
  return quantity;
}

// Bytes in one `unit`. Only the letter b tells bits from bytes, so where the letters around it
// (`per_second` is "ps" or "/s") show that case was not kept, as in "mbps" or "MBPS", it is
// refused.
std::optional<double> bytes_in_unit(const Node& node, std::string_view unit,
                                    std::string_view per_second) {
  for (const UnitScale& prefix : size_prefixes) {
    for (const UnitScale& word : bit_and_byte_words) {
      if (lower_case(unit) != std::string(prefix.name).append(word.name)) continue;
      if (word.name != "b") return prefix.scale * word.scale;
      const bool all_small = unit.find_first_of("mgt") == 0 && unit.ends_with('b');
      const bool all_capitals = unit.ends_with('B') && per_second != lower_case(per_second);
      if (all_small || all_capitals) {
        node.fail(node.describe() + " could mean bits or bytes, which differ by a factor of 8",
                  per_second.empty() ? "Write MB for megabytes or Mb for megabits, and so on"
                                     : "Write Mbps for megabits or MBps for megabytes, and so on");
      }
      return prefix.scale * (unit.ends_with('B') ? 1 : 0.125);
    }
  }
  return std::nullopt;
}

[[noreturn]] void refuse_unit(const Node& node, std::string_view unit, const std::string& remedy) {
  node.fail(fmt::format("unknown unit {} in {}", in_quotes(unit), node.describe()), remedy);
}

}  // namespace

std::int64_t Node::nanoseconds() const {
  const std::string remedy = "Write one such as 250ms or 1.5s, in ns, us, ms, s, min, h or d";
  const Quantity quantity = read_quantity(*this, "duration", remedy);
  const auto unit = time_unit_named(quantity.unit);
  if (!unit) refuse_unit(*this, quantity.unit, remedy);
  const double nanoseconds = quantity.amount * unit->nanoseconds;
  if (nanoseconds > 9e18) fail("the duration " + describe() + " is too long", remedy);
  return std::llround(nanoseconds);
}

double Node::bytes_per_second() const {
  const std::string remedy = "Write one such as 100Mbps (bits) or 12.5MBps (bytes)";
  const auto [amount, unit] = read_quantity(*this, "bandwidth", remedy);
  const std::size_t size_end = std::max<std::size_t>(unit.size(), 2) - 2;
  const std::string_view per_second = unit.substr(size_end);
  const bool is_rate = lower_case(per_second) == "ps" || lower_case(per_second) == "/s";
  const auto scale =
      is_rate ? bytes_in_unit(*this, unit.substr(0, size_end), per_second) : std::nullopt;
  if (!scale) refuse_unit(*this, unit, remedy);
  const double rate = amount * *scale;
  if (rate < 0.125 || rate > 1e18) {
    fail("the bandwidth " + describe() + " is outside 1bps to 1,000,000TBps", remedy);
  }
  return rate;
}

std::uint64_t Node::bytes() const {
  const std::string remedy = "Write one such as 32B, 1.5kB or 2MiB; b is a bit and B a byte";
  const auto [amount, unit] = read_quantity(*this, "size", remedy);
  const auto scale = bytes_in_unit(*this, unit, "");
  if (!scale) refuse_unit(*this, unit, remedy);
  const double size = amount * *scale;
  if (size > 0x1p53) fail("the size " + describe() + " is too large", remedy);
  // A binary prefix with decimals, as in 1.3MiB, is only ever meant roughly.
  if (*scale < 1000 && size != std::floor(size)) {
    fail("the size " + describe() + " is not a whole number of bytes", remedy);
  }
  return std::llround(size);
}

}  // namespace sleepysim
