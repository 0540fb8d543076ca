#include "platforms/import/latency_scale.hpp"

#include <cmath>
#include <map>

#include <fmt/format.h>

#include "support/text.hpp"

namespace sleepysim::platforms {
namespace {

const std::map<std::string, std::string>& unit_spellings() {
  static const std::map<std::string, std::string> spellings = {
      {"s", "s"},           {"sec", "s"},           {"seconds", "s"},       {"ms", "ms"},
      {"msec", "ms"},       {"milliseconds", "ms"}, {"us", "us"},           {"\u00b5s", "us"},
      {"\u03bcs", "us"},    {"usec", "us"},         {"microseconds", "us"}, {"ns", "ns"},
      {"nanoseconds", "ns"}};
  return spellings;
}

std::string read_time_unit(const Node& unit) {
  const auto found = unit_spellings().find(lower_case(unit.text()));
  if (found != unit_spellings().end()) return found->second;
  unit.fail("unknown unit " + unit.describe(), "Give s, ms, us or ns");
}

}  // namespace

LatencyScale::LatencyScale(const Source& source, std::string_view heading, Times by_default)
    : source_(&source), times_(by_default) {
  const std::vector<std::string> words = words_of(heading);
  for (const std::string& word : words) {
    const auto found = unit_spellings().find(word);
    if (found != unit_spellings().end()) unit_ = found->second;
  }
  const std::string letters = join(words, "");
  const auto mentions = [&](const char* part) { return letters.find(part) != std::string::npos; };
  if (mentions("rtt") || mentions("roundtrip")) times_ = Times::round_trip;
  if (mentions("oneway")) times_ = Times::one_way;

  if (const Node* unit = source.option("unit")) unit_ = read_time_unit(*unit);
  if (const Node* times = source.option("times")) {
    times_ = static_cast<Times>(times->choice({"round-trip", "one-way"}));
  }
  nanoseconds_per_unit_ = static_cast<double>(Node::scalar("1" + unit_).nanoseconds());
}

Time LatencyScale::one_way(std::string_view text, int line) {
  if (text.starts_with('-') || text.starts_with("\u2212")) {
    source_->fail(line, fmt::format("the latency {} is negative", in_quotes(text)),
                  "Correct it, or leave it blank if it was not measured");
  }
  const std::optional<double> bare = parse_real(text);
  saw_bare_number_ = saw_bare_number_ || bare;
  double nanoseconds = 0;
  if (bare) {
    nanoseconds = *bare * nanoseconds_per_unit_;
  } else {
    const Node duration = Node::scalar(std::string(text), source_->place(line));
    nanoseconds = static_cast<double>(duration.nanoseconds());
  }
  if (times_ == Times::round_trip) nanoseconds /= 2;
  if (nanoseconds > static_cast<double>(longest_latency)) {
    source_->fail(line, fmt::format("the latency {} is over an hour", in_quotes(text)),
                  "Give its unit: " + option_hint("unit", "us"));
  }
  // Through picoseconds, so that a half nanosecond rounds alike however the number was written.
  return (std::llround(nanoseconds * 1000) + 500) / 1000;
}

std::optional<std::string> LatencyScale::assumption() const {
  std::vector<std::string> options;
  if (source_->option("times") == nullptr) options.emplace_back("`times`");
  if (source_->option("unit") == nullptr && saw_bare_number_) options.emplace_back("`unit`");
  if (options.empty()) return std::nullopt;
  return fmt::format("times assumed to be {}{}; set {} to say otherwise",
                     times_ == Times::round_trip ? "round trips" : "one-way",
                     saw_bare_number_ ? " in " + unit_ : "", join_in_words(options, "or"));
}

}  // namespace sleepysim::platforms
