#include "adversaries/schedules/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "adversaries/schedules/trace_file.hpp"
#include "sim/model/limits.hpp"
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

/// The intervals that open and close in a round, by their parties.
struct Turnover {
  std::vector<PartyId> opening;
  std::vector<PartyId> closing;
};

/// The party of each name, which may be past the last.
std::vector<PartyId> parties_of(const std::vector<std::string>& names, const Place& place,
                                const Surroundings& surroundings) {
  std::vector<std::int64_t> numbers;
  for (const std::string& name : names) {
    if (const auto number = parse_integer(name)) numbers.push_back(*number);
  }
  const bool numbered = numbers.size() == names.size();
  if (std::ssize(names) != surroundings.parties) {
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
Course replay(std::shared_ptr<const std::vector<Turnover>> rounds, int parties) {
  return [rounds = std::move(rounds), open = std::vector<int>(parties),
          online = PartySet()](Round round) mutable {
    if (round >= std::ssize(*rounds)) return online;
    for (const PartyId party : (*rounds)[round].opening) {
      if (open[party]++ == 0) online.insert(party);
    }
    for (const PartyId party : (*rounds)[round].closing) {
      if (--open[party] == 0) online.erase(party);
    }
    return online;
  };
}

Sampling read_sampling(AdversaryOptions& options, const OnlineTrace& trace) {
  Sampling sampling{.offset = trace.intervals[0].start};
  std::int64_t end = 0;
  for (const OnlineInterval& interval : trace.intervals) {
    sampling.offset = std::min(sampling.offset, interval.start);
    end = std::max(end, interval.end);
  }
  if (const Node* length = options.find("round")) {
    sampling.length = length->nanoseconds() / 1000;
    if (sampling.length == 0)
      length->fail("a round must last 1us or more", "Write one such as 60s");
  }
  if (const Node* offset = options.find("offset")) {
    sampling.offset = offset->text() == "0" ? 0 : offset->nanoseconds() / 1000;
    if (sampling.offset >= end) {
      offset->fail(fmt::format("the trace ends at {} seconds, by this offset",
                               static_cast<double>(end) / 1e6),
                   "Lower the offset");
    }
  }
  return sampling;
}

}  // namespace

Schedule read_trace(AdversaryOptions& options, const Surroundings& surroundings) {
  const Node* file = options.find("file");
  if (file == nullptr) {
    throw InputError(options.place(), "a trace needs a file",
                     "Write {kind: trace, file: online.csv, round: 60s}");
  }
  const OnlineTrace trace = load_online_trace(surroundings.directory / file->text());
  const Sampling sampling = read_sampling(options, trace);
  const std::vector<PartyId> parties = parties_of(trace.names, file->place(), surroundings);

  auto rounds = std::make_shared<std::vector<Turnover>>(1);
  for (const OnlineInterval& interval : trace.intervals) {
    const PartyId party = parties[interval.name];
    const Round first = sampling.first_round_from(interval.start);
    const Round past = sampling.first_round_from(interval.end);
    if (party >= surroundings.parties || first == past) continue;
    if (past >= std::ssize(*rounds)) rounds->resize(past + 1);
    (*rounds)[first].opening.push_back(party);
    (*rounds)[past].closing.push_back(party);
  }
  if (rounds->size() == 1) {
    file->fail("no party of the trace is online at the start of any round",
               "Change `offset`, or shorten `round`");
  }
  return {.detail = printable(std::filesystem::path(file->text()).filename().string()),
          .start = [rounds, count = surroundings.parties](
                       const Population&) { return replay(rounds, count); },
          .end = static_cast<Round>(rounds->size()) - 1};
}

}  // namespace sleepysim::schedules
