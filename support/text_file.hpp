// The one place that reads users' files.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "support/input_error.hpp"

namespace sleepysim {

struct TextLine {
  /// In UTF-8, without its line end.
  std::string text;
  int number = 0;
  /// Where it starts, and where the next one does.
  std::int64_t offset = 0;
  std::int64_t end = 0;
  /// False for a last line with no line end.
  bool is_whole = false;
};

/// Reads a file a line at a time, with any line ends. It may be UTF-8, UTF-16, Windows-1252 or in
/// an encoding that it declares. Throws InputError if it is missing, empty, binary or too large.
class TextFile {
 public:
  /// `encoding`, if given, is the user's word and outranks the file's.
  TextFile(const std::filesystem::path& path, std::uint64_t max_bytes, std::string encoding = {});

  /// About `bytes` of what is left, with LF line ends, to tell a format by. Nothing is consumed.
  std::string peek(std::size_t bytes);
  /// False at the end.
  bool read_line(TextLine& line);
  /// What is left, with LF line ends. `max_bytes` may lower the limit on the file's size.
  std::string read_rest(std::uint64_t max_bytes);
  /// To a line's offset. Line numbers mean nothing afterwards.
  void seek(std::int64_t offset);

  /// For a file that its writer may have left off in mid-letter: an unfinished last line stays as
  /// it is.
  void allow_cut_letter() { allows_cut_letter_ = true; }

  Place place(int line = 0) const { return {name_, line}; }
  /// Whether the lines so far are UTF-8 as they stand, so that their offsets are the file's own.
  bool is_utf8() const { return !is_converted_ && first_legacy_line_ == 0; }
  /// The first line that was only assumed to be Windows-1252. 0 if there is none.
  int first_legacy_line() const { return first_legacy_line_; }

 private:
  bool read_block();
  void limit_size(std::uint64_t max_bytes);
  void check_size(std::uint64_t size) const;
  void convert_whole_file(const std::string& encoding, bool unless_utf8);
  void decode(TextLine& line);
  std::size_t find_line_end();

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::uint64_t max_bytes_;
  std::uint64_t known_size_ = 0;
  std::string buffer_;
  std::int64_t buffer_offset_ = 0;
  std::size_t next_ = 0;
  int lines_ = 0;
  bool is_converted_ = false;
  bool allows_cut_letter_ = false;
  bool has_utf8_letter_ = false;
  int first_legacy_line_ = 0;
};

/// The whole of a TextFile.
std::string read_text_file(const std::filesystem::path& path, std::uint64_t max_bytes);

}  // namespace sleepysim
