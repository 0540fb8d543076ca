#include "platforms/import/latency_scale.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::platforms {
namespace {

std::vector<Times> stated_times(std::string_view text) {
  const std::string letters = Words(text).joined();
  const auto mentions = [&](std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(
        parts, [&](std::string_view part) { return letters.find(part) != std::string::npos; });
  };
  const Words words(text);
  const bool round_trip =
      mentions({"roundtrip", "twoway"}) || words.has_any("rtt rtts rttms rttus");
  const bool one_way =
      mentions({"oneway"}) || words.has_any("owd owl") || words.has_phrase("1 way");
  std::string compact = lower_case(text);
  std::erase(compact, ' ');
  const bool is_halved =
      compact.find("rtt/2") != std::string::npos ||
      mentions({"halfrtt", "halfthe", "halfof", "halfround", "halfaround", "halved", "dividedby2"});
  if ((round_trip && is_halved) || mentions({"notround", "notrtt"})) return {Times::one_way};
  if (mentions({"notoneway"})) return {Times::round_trip};
  std::vector<Times> stated;
  if (round_trip) stated.push_back(Times::round_trip);
  if (one_way) stated.push_back(Times::one_way);
  return stated;
}

/// "min" is a minimum here, and hours and days tell how long the measuring took.
std::vector<TimeUnit> stated_latency_units(std::string_view text) {
  std::vector<TimeUnit> units = stated_time_units(text);
  std::erase_if(units, [](const TimeUnit& unit) { return unit.nanoseconds > 1e9; });
  return units;
}

/// As in "RTT (x1000)", which may tell what was done to the numbers or what is to be done.
bool has_loose_multiplier(std::string_view text) {
  const Words words(text);
  const std::vector<std::string>& list = words.list();
  for (std::size_t at = 0; at + 1 < list.size(); ++at) {
    const bool is_times = is_one_of(list[at], "x \u00d7") && (at == 0 || !parse_real(list[at - 1]));
    const bool is_scaling =
        list[at] == "by" && at > 0 && is_one_of(list[at - 1], "multiplied divided scaled");
    const double factor = parse_real(list[at + 1]).value_or(1);
    const bool is_round = factor != 1 && std::abs(std::remainder(std::log10(factor), 1)) < 1e-9;
    const bool has_unit = at + 2 < list.size() && time_unit_named(list[at + 2]);
    if (is_round && !has_unit &&
        (is_times || is_scaling || is_one_of(list[at], "scale multiplier")))
      return true;
  }
  return false;
}

template <typename Value>
struct Statement {
  Value value;
  const Note* note;
};

/// What the heading says, or else what the notes do.
template <typename Read>
auto statements(const Note& heading, const Source& source, const Read& read) {
  std::vector<Statement<typename decltype(read(""))::value_type>> found;
  for (const auto& value : read(heading.text)) found.push_back({value, &heading});
  if (!found.empty()) return found;
  for (const Note& note : source.notes()) {
    for (const auto& value : read(note.text)) found.push_back({value, &note});
  }
  return found;
}

}  // namespace

LatencyScale::LatencyScale(const Source& source, Note heading, TimeDefaults defaults)
    : source_(&source), heading_(std::move(heading)), defaults_(defaults), times_(defaults.times) {
  settle_times();
  const Node* unit = source.option("unit");
  if (unit != nullptr && !parse_time_unit(unit->text()))
    unit->fail("unknown unit " + unit->describe(),
               "Give s, ms, us or ns, or a multiple such as 100us");
}

void LatencyScale::settle_times() {
  if (const Node* times = source_->option("times")) {
    times_ = static_cast<Times>(times->choice({"round-trip", "one-way"}));
    return;
  }
  const auto stated = statements(heading_, *source_, stated_times);
  if (stated.empty()) {
    if (defaults_.defined_by.empty()) times_basis_ = Basis::assumption;
    return;
  }
  for (const auto& [times, note] : stated) {
    if (times == stated.front().value) continue;
    source_->fail(note->line, "the file speaks of both round trips and one-way times",
                  "Say which it holds: " + option_hint("times", "one-way"));
  }
  times_ = stated.front().value;
  if (stated.front().note == &heading_) return;
  times_basis_ = Basis::note;
  deciding_note_ = *stated.front().note;
}

void LatencyScale::settle_unit() {
  if (const Node* option = source_->option("unit")) {
    unit_ = parse_time_unit(option->text());
    return;
  }
  const auto refuse_multiplier = [&](const Note& note) {
    if (!has_loose_multiplier(note.text)) return;
    source_->fail(note.line, in_quotes(note.text) + " has a multiplier that could go either way",
                  "Say how long 1 is in this file: " + option_hint("unit", "100us"));
  };
  refuse_multiplier(heading_);
  std::ranges::for_each(source_->notes(), refuse_multiplier);
  const auto stated = statements(heading_, *source_, stated_latency_units);
  if (stated.empty()) {
    unit_ = time_unit_named(defaults_.unit);
    if (defaults_.defined_by.empty() || defaults_.unit != "ms") unit_basis_ = Basis::assumption;
    return;
  }
  unit_ = stated.front().value;
  for (const auto& [unit, note] : stated) {
    if (unit.symbol == stated.front().value.symbol) continue;
    source_->fail(note->line,
                  fmt::format("the file gives both {} and {} as its unit",
                              stated.front().value.symbol, unit.symbol),
                  "Say which holds: " + option_hint("unit", "ms"));
  }
  if (stated.front().note == &heading_) return;
  unit_basis_ = Basis::note;
  deciding_note_ = *stated.front().note;
}

Time LatencyScale::one_way(double amount, double nanoseconds_per_unit, int line) {
  const bool is_bare = nanoseconds_per_unit == 0;
  if (is_bare && !unit_) settle_unit();
  double nanoseconds =
      is_bare ? amount * unit_->nanoseconds : std::round(amount * nanoseconds_per_unit);
  if (times_ == Times::round_trip) nanoseconds /= 2;
  if (nanoseconds > static_cast<double>(longest_latency)) {
    source_->fail(line, fmt::format("the latency '{}' is over an hour", amount),
                  "Give its unit: " + option_hint("unit", "us"));
  }
  // Through picoseconds, so that a half nanosecond rounds alike however the number was written.
  return (std::llround(nanoseconds * 1000) + 500) / 1000;
}

Time LatencyScale::one_way(std::string_view text, int line) {
  if (text.starts_with('-') || text.starts_with("\u2212"))
    refuse_negative_latency(text, source_->place(line));
  if (const std::optional<double> bare = parse_real(text)) return one_way(*bare, 0, line);
  const Node duration = Node::scalar(std::string(text), source_->place(line));
  return one_way(static_cast<double>(duration.nanoseconds()) / 1e6, 1e6, line);
}

void LatencyScale::warn(Source& source, const std::string& prefix) const {
  const auto reading = [&](Basis basis) {
    std::vector<std::string> parts;
    if (times_basis_ == basis)
      parts.emplace_back(times_ == Times::round_trip ? "round trips" : "one-way");
    if (unit_ && unit_basis_ == basis) parts.push_back("in " + unit_->symbol);
    return join(parts, " ");
  };
  std::vector<std::string> options;
  if (times_basis_ == Basis::assumption) options.emplace_back("`times`");
  if (has_assumed_unit()) options.emplace_back("`unit`");
  if (times_basis_ == Basis::note || unit_basis_ == Basis::note) {
    source.warn(fmt::format("{}times taken to be {}, following {}", prefix, reading(Basis::note),
                            in_quotes(deciding_note_.text)));
  }
  if (!options.empty()) {
    source.warn(fmt::format(
        "{}times assumed to be {}{}; set {} to say otherwise", prefix, reading(Basis::assumption),
        defaults_.defined_by.empty() ? "" : fmt::format(", as in {}", defaults_.defined_by),
        join_in_words(options, "or")));
  }
  if (!unit_) source.warn_unused("unit", "every time in the file has its own");
}

void refuse_negative_latency(std::string_view text, const Place& place) {
  throw InputError(place, fmt::format("the latency {} is negative", in_quotes(text)),
                   "Correct it, or leave it blank if it was not measured");
}

}  // namespace sleepysim::platforms
