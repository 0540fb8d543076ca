// Small helpers for names, messages and figures. Letter case means ASCII's.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sleepysim {

std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);
/// Without the white space at either end, no-break spaces included.
std::string_view trim(std::string_view text);
/// The pieces between separators, empty ones included. They point into `text`.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// "a, b or c", with `conjunction` for "or".
std::string join_in_words(const std::vector<std::string>& parts, std::string_view conjunction);

/// "'a', 'b', 'c' and 4 more"
std::string quote_first_few(std::vector<std::string> names);

/// The name that `word` most likely misspells. Empty if none is close.
std::optional<std::string> nearest_name(std::string_view word,
                                        const std::vector<std::string>& names);
/// A remedy for an InputError: "Did you mean 'a'? ..." if a name is close, and the choices.
std::string suggest_name(std::string_view word, const std::vector<std::string>& names);

/// Control characters and bytes that are not UTF-8 become escapes such as \x1b.
std::string printable(std::string_view text);
/// A user's text for a message: printable, cut short if long, and in single quotes.
std::string in_quotes(std::string_view text);
/// One word for a POSIX shell, quoted only if it needs to be.
std::string shell_quote(std::string_view word);
/// The length of the UTF-8 character that starts `text`; 0 if it starts with none.
int utf8_length(std::string_view text);

/// The whole text as an integer, or as a finite number, in any of YAML's forms: 1_000, 0x10, 0o20
/// and 0b101 too. Empty for anything else.
std::optional<std::int64_t> parse_integer(std::string_view text);
std::optional<std::uint64_t> parse_unsigned(std::string_view text);
std::optional<double> parse_real(std::string_view text);

/// "1,234,567"
std::string format_thousands(std::uint64_t number);
/// "1 round", "1,200 rounds". The plural is `singular` and "s" unless given.
std::string format_count(std::uint64_t count, std::string_view singular,
                         std::string_view plural = {});
/// Rounded for reading: "250 us", "41.7 ms", "1.25 s", "3 min 20 s".
std::string format_duration(std::int64_t nanoseconds);
/// Rounded for reading, in powers of 1,000: "512 B", "9.12 MB".
std::string format_bytes(std::uint64_t bytes);

}  // namespace sleepysim
