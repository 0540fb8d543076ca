// What a file's bytes are: text in some encoding, or a binary format.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sleepysim {

/// What text that is not UTF-8 is taken for, where nothing says.
inline constexpr const char* legacy_encoding = "Windows-1252";

/// UTF-16 or UTF-32, from a byte-order mark or the zero half of the first character. Else empty.
std::string wide_encoding(std::string_view start);
/// From XML's declaration, or a comment such as "# coding: koi8-r". Empty for none, and for those
/// that need no declaration to be read.
std::string declared_encoding(std::string_view start);
/// As in "a gzip archive". Empty if `start` has no known signature.
std::string_view binary_format(std::string_view start);

bool is_ascii(std::string_view text);
/// Whether it has whole UTF-8 characters beyond ASCII, and whether it has bytes that are none.
struct HighBytes {
  bool utf8 = false;
  bool stray = false;
};
HighBytes high_bytes_in(std::string_view text);

bool is_known_encoding(const std::string& encoding);
/// Empty if the bytes are not of that encoding.
std::optional<std::string> to_utf8(std::string bytes, const std::string& encoding);

}  // namespace sleepysim
