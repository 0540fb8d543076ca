#include "support/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim {
namespace {

bool is_open(iconv_t converter) {
  return reinterpret_cast<std::intptr_t>(converter) != -1;
}

std::string encoding_in_line(std::string_view line) {
  const std::string lower = lower_case(line);
  for (const std::string_view key : {"coding", "charset"}) {
    const std::size_t at = lower.find(key);
    const std::size_t mark =
        at == std::string::npos ? at : lower.find_first_not_of(' ', at + key.size());
    if (mark == std::string::npos || (lower[mark] != '=' && lower[mark] != ':')) continue;
    const std::size_t start = std::min(lower.find_first_not_of(" \"'", mark + 1), lower.size());
    return lower.substr(
        start, lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_", start) - start);
  }
  return "";
}

}  // namespace

std::string wide_encoding(std::string_view start) {
  using std::string_view_literals::operator""sv;
  if (start.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (start.starts_with("\xff\xfe") || start.find('\0') == 1) return "UTF-16LE";
  return start.starts_with("\xfe\xff") || start.starts_with('\0') ? "UTF-16BE" : "";
}

std::string declared_encoding(std::string_view start) {
  std::vector<std::string_view> lines = split(start.substr(0, 1000), '\n');
  lines.resize(std::min<std::size_t>(lines.size(), 3));
  for (std::string_view line : lines) {
    line = trim(line);
    if (!line.starts_with("<?xml") && !line.starts_with('#')) continue;
    const std::string name = encoding_in_line(line.substr(0, line.find("?>")));
    // Files that claim Latin-1 mostly hold its superset, and a wide encoding shows by itself.
    const bool is_default = name.starts_with("utf") ||
                            is_one_of(name, "ascii us-ascii iso-8859-1 latin-1 latin1 unicode");
    if (!name.empty()) return is_default ? "" : name;
  }
  return "";
}

std::string_view binary_format(std::string_view start) {
  static constexpr auto signatures = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"\x1f\x8b", "a gzip archive"},
      {"PK\3\4", "a ZIP archive, or a workbook such as Excel's"},
      {"\xfd\x37zXZ", "an xz archive"},
      {"BZh91AY", "a bzip2 archive"},
      {"\x28\xb5\x2f\xfd", "a Zstandard archive"},
      {"7z\xbc\xaf", "a 7-Zip archive"},
      {"\xd0\xcf\x11\xe0", "an Excel workbook or another Office file"},
      {"PAR1\x15", "a Parquet file"},
      {"ARROW1", "an Arrow file"},
      {"SQLite format 3", "an SQLite database"},
      {"\x93NUMPY", "a NumPy array"},
      {"\x80\x04\x95", "a Python pickle"},
      {"\x80\x05\x95", "a Python pickle"},
      {"MATLAB 5.0 MAT", "a MATLAB file"},
      {"\x89HDF", "an HDF5 file"},
      {"%PDF-", "a PDF document"},
      {"\x89PNG", "a PNG image"},
      {"\xd4\xc3\xb2\xa1", "a packet capture"},
  });
  for (const auto& [signature, name] : signatures) {
    if (start.starts_with(signature)) return name;
  }
  return start.size() > 262 && start.substr(257, 5) == "ustar" ? "a tar archive" : "";
}

bool is_ascii(std::string_view text) {
  unsigned bits = 0;
  for (const char letter : text) bits |= static_cast<unsigned char>(letter);
  return bits < 0x80;
}

HighBytes high_bytes_in(std::string_view text) {
  HighBytes found;
  if (is_ascii(text)) return found;
  while (!text.empty()) {
    const int length = utf8_length(text);
    found.utf8 = found.utf8 || length > 1;
    found.stray = found.stray || length == 0;
    text.remove_prefix(std::max(length, 1));
  }
  return found;
}

bool is_known_encoding(const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (is_open(converter)) iconv_close(converter);
  return is_open(converter);
}

std::optional<std::string> to_utf8(std::string bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (!is_open(converter)) return std::nullopt;
  std::string text(bytes.size() * 3 + 8, '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  // Some encodings hold a letter back until they know that no accent follows.
  iconv(converter, nullptr, nullptr, &to, &room);
  iconv_close(converter);
  if (unread > 0) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

}  // namespace sleepysim
