#include "support/text_file.hpp"

#include <algorithm>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

constexpr std::size_t text_block_bytes = 16'384;
/// For a line, and for a file that must be converted as a whole.
constexpr std::uint64_t most_bytes_in_memory = 256'000'000;

[[noreturn]] void refuse_unreadable(const Place& place) {
  if (errno == ENOENT) throw InputError(place, "there is no such file", "Check the path");
  if (errno == EISDIR) throw InputError(place, "this is a folder", "Name a file in it");
  throw InputError(place, "cannot read it: " + lower_case(std::generic_category().message(errno)),
                   "Check the path and its permissions");
}

[[noreturn]] void refuse_binary(const Place& place, std::string_view format = "") {
  throw InputError(
      place, "this is not a text file" + (format.empty() ? "" : ", but " + std::string(format)),
      "Unpack it, or save it as UTF-8 text");
}

// Text that was copied from a Markdown page may come with its fence. Every line keeps its number.
void remove_fence(std::string& text) {
  if (!text.starts_with("```") || !trim(text).ends_with("\n```")) return;
  text.erase(text.rfind("```"));
  text.erase(0, text.find('\n'));
}

}  // namespace

TextFile::TextFile(const std::filesystem::path& path, std::uint64_t max_bytes, std::string encoding)
    : name_(printable(path.string())),
      file_(std::fopen(path.c_str(), "rb"), std::fclose),
      max_bytes_(max_bytes) {
  if (!file_) refuse_unreadable(place());
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size)
    known_size_ = size;
  read_block();
  if (const auto format = binary_format(buffer_); !format.empty()) refuse_binary(place(), format);
  check_size(known_size_);

  if (encoding.empty()) encoding = wide_encoding(buffer_);
  const std::string declared = encoding.empty() ? declared_encoding(buffer_) : "";
  if (!encoding.empty()) convert_whole_file(encoding, false);
  // An editor that saves a file as UTF-8 leaves its declaration as it was.
  if (!declared.empty()) convert_whole_file(declared, true);

  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  if (buffer_.starts_with(byte_order_mark)) next_ = byte_order_mark.size();
  while (buffer_.find_first_not_of(" \t\r\n\x1a", next_) == std::string::npos) {
    if (buffer_.size() < most_bytes_in_memory && read_block()) continue;
    throw InputError(place(), "the file is empty",
                     "Check that it is the right file, and was saved");
  }
}

void TextFile::check_size(std::uint64_t size) const {
  if (size <= max_bytes_) return;
  throw InputError(place(), "the file is larger than the limit of " + format_bytes(max_bytes_),
                   "Check that it is the right file, or make it smaller");
}

void TextFile::limit_size(std::uint64_t max_bytes) {
  max_bytes_ = std::min(max_bytes_, max_bytes);
  check_size(known_size_);
}

bool TextFile::read_block() {
  if (is_converted_) return false;
  const std::size_t size = buffer_.size();
  buffer_.resize(size + text_block_bytes);
  buffer_.resize(size + std::fread(&buffer_[size], 1, text_block_bytes, file_.get()));
  if (std::ferror(file_.get()) != 0) refuse_unreadable(place());
  if (known_size_ == 0) check_size(buffer_offset_ + buffer_.size());
  return buffer_.size() > size;
}

void TextFile::convert_whole_file(const std::string& encoding, bool unless_utf8) {
  limit_size(most_bytes_in_memory);
  while (read_block()) check_size(buffer_.size());
  const HighBytes high = high_bytes_in(buffer_);
  if (unless_utf8 && !high.stray && (high.utf8 || buffer_.find('\x1b') == std::string::npos))
    return;
  if (!is_known_encoding(encoding)) {
    throw InputError(place(), "the encoding " + in_quotes(encoding) + " is unknown",
                     "Save the file as UTF-8");
  }
  const bool is_wide = !wide_encoding(buffer_).empty();
  std::optional<std::string> text = to_utf8(std::move(buffer_), encoding);
  if (!text && is_wide) refuse_binary(place());
  if (!text) {
    throw InputError(place(), "the file has bytes that are not " + printable(encoding),
                     "Name its true encoding, or save it as UTF-8");
  }
  buffer_ = std::move(*text);
  is_converted_ = true;
}

std::string TextFile::peek(std::size_t bytes) {
  while (buffer_.size() - next_ < bytes && read_block()) continue;
  std::string start;
  for (std::size_t at = next_; at < buffer_.size() && start.size() < bytes; ++at) {
    if (buffer_[at] != '\r' || buffer_[at + 1] != '\n')
      start += buffer_[at] == '\r' ? '\n' : buffer_[at];
  }
  if (start.starts_with("```")) start.erase(0, start.find('\n'));
  return start;
}

// Leaves the character after the line end in the buffer too, as it may be the LF of a CRLF.
std::size_t TextFile::find_line_end() {
  if (next_ >= 4 * text_block_bytes && buffer_.size() - next_ < next_ && !is_converted_) {
    buffer_.erase(0, next_);
    buffer_offset_ += static_cast<std::int64_t>(std::exchange(next_, 0));
  }
  std::size_t end = next_;
  do {
    const char* const text = buffer_.data();
    const std::size_t size = buffer_.size();
    while (end < size && text[end] != '\n' && text[end] != '\r' && text[end] != '\0') ++end;
    if (end < size && text[end] == '\0') refuse_binary(place());
    if (end - next_ > most_bytes_in_memory) {
      throw InputError(
          place(lines_ + 1),
          "this line is longer than the limit of " + format_bytes(most_bytes_in_memory),
          "Check that it is the right file");
    }
  } while (end + 1 >= buffer_.size() && read_block());
  return end;
}

// A file with both UTF-8 letters and other high bytes is garbled by either reading.
void TextFile::decode(TextLine& line) {
  if (!line.is_whole && allows_cut_letter_ && high_bytes_in(line.text).stray &&
      first_legacy_line_ == 0)
    return;
  const HighBytes high = high_bytes_in(line.text);
  has_utf8_letter_ = has_utf8_letter_ || high.utf8;
  if (high.stray && first_legacy_line_ == 0) first_legacy_line_ = line.number;
  if (!high.stray && (!high.utf8 || first_legacy_line_ == 0)) return;
  if (has_utf8_letter_) {
    throw InputError(place(first_legacy_line_),
                     "this line has a byte that is not UTF-8, though other letters in the file are",
                     "Mend it; or, if the whole file is in another encoding, save it as UTF-8");
  }
  std::optional<std::string> text = to_utf8(line.text, legacy_encoding);
  if (!text) {
    throw InputError(place(line.number), "this is not a text file in UTF-8 or Windows-1252",
                     "Save it as UTF-8 text");
  }
  line.text = std::move(*text);
}

bool TextFile::read_line(TextLine& line) {
  const std::size_t end = find_line_end();
  if (next_ == buffer_.size()) return false;
  line.text.assign(buffer_, next_, end - next_);
  line.number = ++lines_;
  line.offset = buffer_offset_ + static_cast<std::int64_t>(next_);
  line.is_whole = end < buffer_.size();
  next_ = std::min(end + (buffer_.compare(end, 2, "\r\n") == 0 ? 2 : 1), buffer_.size());
  line.end = buffer_offset_ + static_cast<std::int64_t>(next_);
  if (!line.is_whole && line.text.ends_with('\x1a')) line.text.pop_back();  // DOS's end of file
  decode(line);
  return true;
}

std::string TextFile::read_rest(std::uint64_t max_bytes) {
  limit_size(max_bytes);
  std::string text;
  text.reserve(known_size_);
  for (TextLine line; read_line(line);) text.append(line.text).append(line.is_whole ? 1 : 0, '\n');
  remove_fence(text);
  return text;
}

void TextFile::seek(std::int64_t offset) {
  if (offset < buffer_offset_ || offset > buffer_offset_ + std::ssize(buffer_)) {
    if (fseeko(file_.get(), offset, SEEK_SET) != 0) refuse_unreadable(place());
    buffer_.clear();
    buffer_offset_ = offset;
  }
  next_ = offset - buffer_offset_;
}

std::string read_text_file(const std::filesystem::path& path, std::uint64_t max_bytes) {
  return TextFile(path, max_bytes).read_rest(max_bytes);
}

}  // namespace sleepysim
