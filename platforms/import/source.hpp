// A file that is being imported, with the user's options and the warnings so far.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "platforms/definition.hpp"
#include "support/node.hpp"
#include "support/text_file.hpp"

namespace sleepysim::platforms {

/// A title, a comment or a setting of the file, which may say what its numbers mean.
struct Note {
  std::string text;
  int line = 0;
};

class Source {
 public:
  Source(const std::filesystem::path& path, Node options);

  /// For a format that is read whole. `text` and `line_at` need it.
  void load(TextFile& file);
  const std::string& text() const { return text_; }
  int line_at(std::ptrdiff_t offset) const;

  Place place(int line = 0) const { return {file_, line}; }
  [[noreturn]] void fail(int line, const std::string& cause, const std::string& remedy) const;
  /// Both throw InputError past the limit.
  void check_nesting(std::size_t depth, int line) const;
  void check_value_count(std::size_t values, int line) const;

  /// Null if it is not given.
  const Node* option(std::string_view key) const { return options_.find(key); }
  std::optional<double> bandwidth_option() const;
  /// For an option that has been applied, and must not be taken for a later choice too.
  void use_up_option(std::string_view key) { options_.erase(key); }
  /// Refuses the options that mean nothing for this format.
  void set_format(std::string format, std::initializer_list<std::string_view> options);
  const std::string& format() const { return format_; }

  void note(std::string text, int line);
  /// Notes what a key and its value say of times, as `"unit": "us"` and `meta.one_way 1` do.
  void note_setting(std::string_view key, std::string_view value, int line);
  const std::vector<Note>& notes() const { return notes_; }

  void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
  /// Warns "3 links " + `what`, unless `count` is 0.
  void warn_count(std::size_t count, std::string_view noun, std::string_view what);
  /// Warns if the option was given.
  void warn_unused(std::string_view option, std::string_view reason);
  /// For a file that has been read to its end.
  void warn_of_encoding(const TextFile& file);

  template <typename Network>
  PlatformDefinition finish(Network network) {
    return {std::move(network), format_, "", "", warnings_};
  }

 private:
  std::string file_;
  std::string text_;
  Node options_;
  std::vector<std::ptrdiff_t> line_starts_;
  std::string format_;
  std::vector<Note> notes_;
  std::vector<std::string> warnings_;
};

/// How to give an option, for remedies: "`latency: 5ms` beside `file` ...".
std::string option_hint(std::string_view key, std::string_view value);

}  // namespace sleepysim::platforms
