#include "platforms/import/source.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "platforms/import/quantities.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace sleepysim::platforms {

Source::Source(const std::filesystem::path& path, Node options)
    : file_(printable(path.string())), options_(std::move(options)) {
  options_.allow_only(
      {"file", "encoding", "times", "unit", "column", "latency", "bandwidth", "stretch"});
}

void Source::load(TextFile& file) {
  text_ = file.read_rest(most_file_bytes);
  warn_of_encoding(file);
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
       "Leave out some sites, or give a list of pairs as CSV, which may be longer");
}

std::optional<double> Source::bandwidth_option() const {
  const Node* bandwidth = option("bandwidth");
  return bandwidth != nullptr ? std::optional(bandwidth->bytes_per_second()) : std::nullopt;
}

void Source::set_format(std::string format, std::initializer_list<std::string_view> options) {
  format_ = std::move(format);
  for (const Node::Entry& entry : options_.entries()) {
    const std::string key = lower_case(entry.key.text());
    if (key == "file" || key == "encoding" || std::ranges::find(options, key) != options.end())
      continue;
    entry.value.fail(fmt::format("`{}` does not apply to this file ({})", key, format_),
                     "Leave it out");
  }
}

void Source::warn_count(std::size_t count, std::string_view noun, std::string_view what) {
  if (count > 0) warn(fmt::format("{} {}", format_count(count, noun), what));
}

void Source::warn_unused(std::string_view option, std::string_view reason) {
  if (options_.find(option) != nullptr)
    warn(fmt::format("`{}` is not used, as {}", option, reason));
}

void Source::warn_of_encoding(const TextFile& file) {
  if (file.first_legacy_line() == 0) return;
  warn(fmt::format(
      "line {} is not UTF-8, so the file is assumed to be {}; set `encoding` to say otherwise",
      file.first_legacy_line(), legacy_encoding));
}

void Source::note(std::string text, int line) {
  constexpr std::size_t most_notes = 1'000;
  constexpr std::size_t most_bytes = 2'000;
  text.resize(std::min(text.size(), most_bytes));
  if (notes_.size() < most_notes) notes_.push_back({std::move(text), line});
}

void Source::note_setting(std::string_view key, std::string_view value, int line) {
  const Words words(key);
  const std::string flag = lower_case(value);
  const bool is_flag = is_one_of(flag, "true false yes no 0 1");
  const std::string letters = Words(key.substr(key.rfind('.') + 1)).joined();
  const bool is_one_way = letters == "oneway" || letters == "isoneway";
  if (is_flag && (is_one_way || is_one_of(letters, "rtt isrtt roundtrip isroundtrip"))) {
    note(is_one_way == is_one_of(flag, "true yes 1") ? "one-way" : "round trip", line);
  } else if (words.has_any("scale multiplier") ||
             (words.has_any("unit units") && !names_other_quantity(key))) {
    note(fmt::format("{}: {}", key, value), line);
  } else if (!is_flag && !parse_real(value) && !names_other_quantity(key) &&
             !words.has_any("url source region")) {
    note(std::string(value), line);
  }
}

std::string option_hint(std::string_view key, std::string_view value) {
  return fmt::format(
      "`{0}: {1}` beside `file` in network.platform, `--set network.platform.{0}={1}`, "
      "or `--{0} {1}` for the platform command",
      key, value);
}

}  // namespace sleepysim::platforms
