#include "reports/terminal/text_table.hpp"

#include <algorithm>

namespace sleepysim {

namespace {

/// Counts UTF-8 characters.
std::size_t columns_taken(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

}  // namespace

std::string TextTable::text(int indent) const {
  std::vector<std::size_t> widths;
  for (const auto& row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], columns_taken(row[column]));
    }
  }
  std::string text;
  for (const auto& row : rows_) {
    std::string line(indent, ' ');
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - columns_taken(row[column]), ' ');
      const bool right = std::ranges::count(right_, static_cast<int>(column)) > 0;
      line += (right ? padding + row[column] : row[column] + padding) + "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text += line + "\n";
  }
  return text;
}

std::string wrapped(std::string_view paragraph, int indent) {
  constexpr std::size_t screen_width = 100;
  const std::string margin(indent, ' ');
  std::string text;
  std::string line;
  while (!paragraph.empty()) {
    const std::string_view word = paragraph.substr(0, paragraph.find(' '));
    paragraph.remove_prefix(std::min(word.size() + 1, paragraph.size()));
    if (!line.empty() && indent + columns_taken(line) + 1 + columns_taken(word) > screen_width) {
      text += margin + line + "\n";
      line.clear();
    }
    if (!line.empty()) line += ' ';
    line += word;
  }
  return text + margin + line + "\n";
}

}  // namespace sleepysim
