#include "platforms/import/source.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "support/text.hpp"

namespace sleepysim::platforms {

Source::Source(std::string file, std::string text, Node options)
    : file_(std::move(file)), text_(std::move(text)), options_(std::move(options)) {
  options_.allow_only({"file", "times", "unit", "column", "latency", "bandwidth", "stretch"});
  line_starts_.push_back(0);
  for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
    line_starts_.push_back(static_cast<std::ptrdiff_t>(end) + 1);
  }
}

int Source::line_at(std::ptrdiff_t offset) const {
  return static_cast<int>(std::upper_bound(line_starts_.begin(), line_starts_.end(), offset) -
                          line_starts_.begin());
}

void Source::fail(int line, const std::string& cause, const std::string& remedy) const {
  throw InputError(place(line), cause, remedy);
}

void Source::check_nesting(std::size_t depth, int line) const {
  if (depth <= yaml_limits::nesting) return;
  fail(line, fmt::format("nesting is deeper than the limit of {}", yaml_limits::nesting),
       "Check that it is the right file");
}

void Source::check_value_count(std::size_t values, int line) const {
  if (values <= most_values) return;
  fail(line, "the file has more than " + format_count(most_values, "value"),
       "Leave out some sites");
}

std::optional<double> Source::bandwidth_option() const {
  const Node* bandwidth = option("bandwidth");
  return bandwidth != nullptr ? std::optional(bandwidth->bytes_per_second()) : std::nullopt;
}

void Source::set_format(std::string format, std::initializer_list<std::string_view> options) {
  format_ = std::move(format);
  for (const Node::Entry& entry : options_.entries()) {
    const std::string key = lower_case(entry.key.text());
    if (key == "file" || std::ranges::find(options, key) != options.end()) continue;
    entry.value.fail(fmt::format("`{}` does not apply to this file ({})", key, format_),
                     "Leave it out");
  }
}

void Source::warn_count(std::size_t count, std::string_view noun, std::string_view what) {
  if (count > 0) warn(fmt::format("{} {}", format_count(count, noun), what));
}

std::string option_hint(std::string_view key, std::string_view value) {
  return fmt::format(
      "`{0}: {1}` beside `file` in network.platform, `--set network.platform.{0}={1}`, "
      "or `--{0} {1}` for the platform command",
      key, value);
}

std::vector<std::string> words_of(std::string_view heading) {
  std::vector<std::string> words(1);
  for (const char letter : lower_case(heading)) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte >= 0x80 || std::isalnum(byte) != 0) {
      words.back() += letter;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

}  // namespace sleepysim::platforms
