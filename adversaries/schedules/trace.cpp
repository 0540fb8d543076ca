#include "adversaries/schedules/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "adversaries/schedules/trace_file.hpp"
#include "sim/model/limits.hpp"
#include "support/cells.hpp"
#include "support/text.hpp"

namespace sleepysim::schedules {
namespace {

/// Where the rounds lie in the trace, in microseconds.
struct Sampling {
  std::int64_t offset = 0;
  std::int64_t length = 1'000'000;

  Round first_round_from(std::int64_t time) const {
    const std::int64_t round = (std::max(time, offset) - offset + length - 1) / length;
    return static_cast<Round>(std::min<std::int64_t>(round, limits::rounds));
  }
};

/// An interval that opens or closes in a round.
struct Transition {
  PartyId party = 0;
  bool is_online = true;
  /// 1 as it opens, and -1 as it closes.
  int step = 0;
};

using TransitionsByRound = std::vector<std::vector<Transition>>;

/// The party of each name, which may be past the last.
std::vector<PartyId> parties_of(const AvailabilityTrace& trace, const Place& place,
                                const ScheduleContext& surroundings) {
  const std::vector<std::string>& names = trace.names;
  std::vector<std::int64_t> numbers;
  for (const std::string& name : names) {
    if (const auto number = decimal_id(name)) numbers.push_back(*number);
  }
  const bool numbered = numbers.size() == names.size();
  if (std::ssize(names) > surroundings.parties ||
      (std::ssize(names) < surroundings.parties && !trace.lists_outages)) {
    surroundings.warnings.add(
        place, fmt::format("the trace has {} and the scenario {}, so the rest are {}",
                           format_count(names.size(), "party", "parties"), surroundings.parties,
                           std::ssize(names) > surroundings.parties ? "left out" : "never online"));
  }
  std::vector<PartyId> parties(names.size());
  std::iota(parties.begin(), parties.end(), 0);
  if (!numbered) return parties;

  std::vector<std::int64_t> sorted = numbers;
  std::sort(sorted.begin(), sorted.end());
  const bool are_ids = sorted.back() < surroundings.parties || sorted.back() < std::ssize(sorted);
  if (!are_ids) {
    surroundings.warnings.add(
        place, fmt::format("the trace's ids run to {}, so they are renumbered from 0, in order",
                           sorted.back()));
  }
  std::transform(numbers.begin(), numbers.end(), parties.begin(), [&](std::int64_t number) {
    const auto rank = std::lower_bound(sorted.begin(), sorted.end(), number) - sorted.begin();
    return static_cast<PartyId>(are_ids ? number : rank);
  });
  return parties;
}

/// Counting each party's open intervals merges those that overlap.
Course replay(std::shared_ptr<const TransitionsByRound> rounds, int parties) {
  return [rounds = std::move(rounds), up = std::vector<int>(parties),
          down = std::vector<int>(parties), online = PartySet()](Round round) mutable {
    if (round >= std::ssize(*rounds)) return online;
    for (const auto& [party, is_online, step] : (*rounds)[round]) {
      (is_online ? up : down)[party] += step;
      if (up[party] > 0 && down[party] == 0) {
        online.insert(party);
      } else {
        online.erase(party);
      }
    }
    return online;
  };
}

std::int64_t read_round_length(const Node* length) {
  if (length == nullptr) return Sampling().length;
  if (length->nanoseconds() < 1000)
    length->fail("a round must last 1us or more", "Write one such as 60s");
  return length->nanoseconds() / 1000;
}

std::int64_t read_trace_offset(const Node* offset, const AvailabilityTrace& trace) {
  const std::int64_t start = std::ranges::min(trace.intervals, {}, &TraceInterval::start).start;
  const std::int64_t end = std::ranges::max(trace.intervals, {}, &TraceInterval::end).end;
  // Times below this count from the start of the recording, and not from 1970.
  constexpr std::int64_t ten_years = 315'360'000'000'000;
  if (offset == nullptr) return trace.lists_outages && start < ten_years ? 0 : start;
  const std::optional<std::int64_t> date = parse_date_time(offset->text());
  const std::int64_t time =
      date ? *date : (offset->text() == "0" ? 0 : offset->nanoseconds() / 1000);
  if (time < end) return time;
  offset->fail(
      fmt::format("the trace ends at {} seconds, by this offset", static_cast<double>(end) / 1e6),
      "Lower the offset");
}

}  // namespace

Schedule read_trace(AdversaryOptions& options, const ScheduleContext& surroundings) {
  const Node* file = options.find("file");
  if (file == nullptr) {
    throw InputError(options.place(), "a trace needs a file",
                     "Write {kind: trace, file: online.csv, round: 60s}");
  }
  const TraceOptions reading{options.find("unit"), options.find("state"), options.find("intervals"),
                             read_round_length(options.find("round"))};
  const AvailabilityTrace trace =
      load_availability_trace(surroundings.directory / file->text(), reading);
  for (const std::string& warning : trace.warnings)
    surroundings.warnings.add(file->place(), warning);
  const Sampling sampling{read_trace_offset(options.find("offset"), trace),
                          reading.round_microseconds};
  const std::vector<PartyId> parties = parties_of(trace, file->place(), surroundings);

  auto rounds = std::make_shared<TransitionsByRound>(1);
  const auto add = [&](Round round, Transition transition) {
    if (round >= std::ssize(*rounds)) rounds->resize(round + 1);
    (*rounds)[round].push_back(transition);
  };
  bool is_endless = trace.lists_outages;
  bool has_online = trace.lists_outages;
  for (PartyId party = 0; trace.lists_outages && party < surroundings.parties; ++party)
    add(0, {party, true, 1});
  for (const TraceInterval& interval : trace.intervals) {
    const PartyId party = parties[interval.name];
    const Round first = sampling.first_round_from(interval.start);
    const Round past = sampling.first_round_from(interval.end);
    if (party >= surroundings.parties || first == past) continue;
    add(first, {party, interval.is_online, 1});
    if (interval.end != TraceInterval::open) add(past, {party, interval.is_online, -1});
    has_online = has_online || interval.is_online;
    is_endless = is_endless || (interval.is_online && interval.end == TraceInterval::open);
  }
  if (!has_online) {
    file->fail("no party of the trace is online at the start of any round",
               "Change `offset`, or shorten `round`");
  }
  return {.detail = printable(std::filesystem::path(file->text()).filename().string()),
          .start = [rounds, count = surroundings.parties](
                       const Population&) { return replay(rounds, count); },
          .end = is_endless ? std::nullopt : std::optional(static_cast<Round>(rounds->size()) - 1)};
}

}  // namespace sleepysim::schedules
