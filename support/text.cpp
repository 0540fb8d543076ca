#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace sleepysim {
namespace {

char lower_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

// Swapping two neighbours counts as one edit, since it is the commonest slip.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= left.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      const std::size_t change = left[i - 1] == right[j - 1] ? 0 : 1;
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

bool starts_with_control(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const bool is_c1 = lead == 0xc2 && static_cast<unsigned char>(text[1]) < 0xa0;
  return lead < 0x20 || lead == 0x7f || is_c1;
}

template <typename Number, typename... Base>
std::optional<Number> parse_digits(std::string_view text, Base... base) {
  Number number{};
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), number, base...);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

// Without a plus sign, and without the underscores that group its digits.
std::string bare_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string number(text);
  if (!text.starts_with('_') && !text.ends_with('_')) std::erase(number, '_');
  return number;
}

template <typename Integer>
std::optional<Integer> parse_in_any_base(std::string_view text) {
  std::string number = bare_number(text);
  const std::size_t sign = number.starts_with('-') ? 1 : 0;
  const bool has_prefix =
      number.size() > sign + 2 && number[sign] == '0' && number[sign + 2] != '-';
  const auto prefix =
      std::string_view("box").find(has_prefix ? lower_letter(number[sign + 1]) : '-');
  if (prefix == std::string_view::npos) return parse_digits<Integer>(number, 10);
  return parse_digits<Integer>(number.erase(sign, 2), std::array{2, 8, 16}.at(prefix));
}

// Three significant figures, in the largest unit that leaves at least 1.
template <std::size_t Count>
std::string in_largest_unit(double amount, const std::array<const char*, Count>& units) {
  std::size_t unit = 0;
  for (; std::abs(amount) >= 999.5 && unit + 1 < Count; ++unit) amount /= 1000;
  return fmt::format("{:.3g} {}", amount, units[unit]);
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& letter : lowered) letter = lower_letter(letter);
  return lowered;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](char a, char b) { return lower_letter(a) == lower_letter(b); });
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break_space = "\xc2\xa0";
  const auto is_space = [](char letter) { return letter == ' ' || (letter >= 9 && letter <= 13); };
  while (!text.empty() && (is_space(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_space(text.front()) ? 1 : no_break_space.size());
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_space(text.back()) ? 1 : no_break_space.size());
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string joined;
  for (const std::string& part : parts) {
    if (&part != parts.data()) joined += separator;
    joined += part;
  }
  return joined;
}

std::string join_in_words(const std::vector<std::string>& parts, std::string_view conjunction) {
  if (parts.size() < 2) return join(parts, "");
  return fmt::format("{} {} {}", join({parts.begin(), parts.end() - 1}, ", "), conjunction,
                     parts.back());
}

std::string quote_first_few(std::vector<std::string> names) {
  constexpr std::size_t shown = 3;
  const std::size_t count = names.size();
  names.resize(std::min(count, shown));
  for (std::string& name : names) name = in_quotes(name);
  if (count > shown) names.push_back(fmt::format("{} more", count - shown));
  return join_in_words(names, "and");
}

std::optional<std::string> nearest_name(std::string_view word,
                                        const std::vector<std::string>& names) {
  const std::string wanted = lower_case(word.substr(0, 100));
  std::optional<std::string> nearest;
  std::size_t least = std::string::npos;
  for (const std::string& name : names) {
    const std::string known = lower_case(name.substr(0, 100));
    const std::size_t distance = edit_distance(wanted, known);
    const bool one_holds_other =
        std::min(wanted.size(), known.size()) >= 3 &&
        (known.find(wanted) != std::string::npos || wanted.find(known) != std::string::npos);
    const bool close = distance <= (std::max(wanted.size(), known.size()) + 1) / 3;
    if ((close || one_holds_other) && distance < least) {
      least = distance;
      nearest = name;
    }
  }
  return nearest;
}

std::string suggest_name(std::string_view word, const std::vector<std::string>& names) {
  constexpr std::size_t most_listed = 30;
  if (names.empty()) return "Remove it";
  std::vector<std::string> listed;
  for (const std::string& name : names) {
    if (listed.size() < most_listed) listed.push_back(printable(name));
  }
  if (names.size() > most_listed)
    listed.push_back(fmt::format("{} more", names.size() - most_listed));
  const auto nearest = nearest_name(word, names);
  return (nearest ? "Did you mean " + in_quotes(*nearest) + "? " : "") + "Use " +
         join_in_words(listed, "or");
}

int utf8_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const std::size_t length = 2 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  if (text.size() < length) return 0;
  std::uint32_t code = lead & (0x7fU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(next) & 0xc0U) != 0x80) return 0;
    code = (code << 6U) | (static_cast<unsigned char>(next) & 0x3fU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return overlong || surrogate || code > 0x10ffff ? 0 : static_cast<int>(length);
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const int length = utf8_length(text);
    if (length == 0 || starts_with_control(text)) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
      text.remove_prefix(1);
    } else {
      shown += text.substr(0, length);
      text.remove_prefix(length);
    }
  }
  return shown;
}

std::string in_quotes(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() && end < 80) end += std::max(1, utf8_length(text.substr(end)));
  return "'" + printable(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

std::string shell_quote(std::string_view word) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyz0123456789_-+=%@:,./";
  const bool is_plain = lower_case(word).find_first_not_of(plain) == std::string::npos;
  if (is_plain && !word.empty() && !word.starts_with('=')) return std::string(word);
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  return parse_in_any_base<std::int64_t>(text);
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text) {
  return parse_in_any_base<std::uint64_t>(text);
}

std::optional<double> parse_real(std::string_view text) {
  if (const auto number = parse_digits<double>(bare_number(text))) {
    return std::isfinite(*number) ? number : std::nullopt;
  }
  const auto whole = parse_integer(text);
  return whole ? std::optional(static_cast<double>(*whole)) : std::nullopt;
}

std::string format_thousands(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

std::string format_count(std::uint64_t count, std::string_view singular, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", singular);
  if (plural.empty()) return fmt::format("{} {}s", format_thousands(count), singular);
  return fmt::format("{} {}", format_thousands(count), plural);
}

std::string format_duration(std::int64_t nanoseconds) {
  const std::int64_t seconds = std::llround(static_cast<double>(nanoseconds) / 1e9);
  if (seconds >= 3600) return fmt::format("{} h {} min", seconds / 3600, seconds % 3600 / 60);
  if (seconds >= 120) return fmt::format("{} min {} s", seconds / 60, seconds % 60);
  if (nanoseconds == 0) return "0 ms";
  return in_largest_unit(static_cast<double>(nanoseconds), std::array{"ns", "us", "ms", "s"});
}

std::string format_bytes(std::uint64_t bytes) {
  return in_largest_unit(static_cast<double>(bytes),
                         std::array{"B", "kB", "MB", "GB", "TB", "PB", "EB"});
}

}  // namespace sleepysim
