// Text for the terminal: aligned columns and wrapped paragraphs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sleepysim {

class TextTable {
 public:
  TextTable() = default;
  explicit TextTable(std::vector<std::string> header) { add(std::move(header)); }

  /// Rows may differ in length.
  void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }
  /// Columns count from 0, and are aligned left unless named here.
  void align_right(std::vector<int> columns) { right_ = std::move(columns); }
  /// Every line starts with `indent` spaces and ends in a newline.
  std::string text(int indent = 0) const;

 private:
  std::vector<std::vector<std::string>> rows_;
  std::vector<int> right_;
};

/// Breaks a paragraph at spaces to fit 100 columns. Every line starts with `indent` spaces and ends
/// in a newline.
std::string wrapped(std::string_view paragraph, int indent = 0);

}  // namespace sleepysim
