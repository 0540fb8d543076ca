// The catalogue of schedules, with those that are made from the seed.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "adversaries/party_picks.hpp"
#include "adversaries/schedules/schedule.hpp"
#include "adversaries/schedules/trace.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim::schedules {
namespace {

constexpr double usual_share = 0.6;
constexpr double usual_spare = 1.0 / 3;

std::string percent(double share) {
  return fmt::format("{:g}%", 100 * share);
}

/// `count` correct parties at random, the openers first.
PartySet opening_sample(Population& population, int count) {
  return population.openers | sampled_parties(population.correct - population.openers,
                                              count - population.openers.size(), population.random);
}

Course everyone(Population population) {
  return [correct = std::move(population.correct)](Round) { return correct; };
}

Schedule read_all(AdversaryOptions& /*options*/, const ScheduleContext& /*surroundings*/) {
  return {.detail = "awake", .start = everyone};
}

Schedule read_subset(AdversaryOptions& options, const ScheduleContext& /*surroundings*/) {
  const double share = options.share("awake", usual_share);
  return {.detail = percent(share) + " awake", .start = [share](Population population) -> Course {
            const int count = nearest_count(share, population.correct.size());
            return [chosen = opening_sample(population, count)](Round) { return chosen; };
          }};
}

Schedule independent(double share) {
  return {.detail = percent(share) + " awake", .start = [share](Population population) -> Course {
            return [share, population = std::move(population)](Round) mutable {
              return tossed_parties(population.correct, share, population.random);
            };
          }};
}

Schedule read_iid(AdversaryOptions& options, const ScheduleContext& /*surroundings*/) {
  return independent(options.share("awake", usual_share));
}

Schedule read_flicker(AdversaryOptions& options, const ScheduleContext& /*surroundings*/) {
  const double share = options.share("awake", usual_share);
  Schedule schedule = independent(share);
  schedule.flickers = static_cast<int>(options.integer("instants", 3, 1, 64));
  schedule.flicker_share = share;
  return schedule;
}

double mean_length(AdversaryOptions& options, std::string_view key, double by_default) {
  const Node* given = options.find(key);
  if (given == nullptr) return by_default;
  const double rounds = given->real();
  if (rounds < 1 || rounds > limits::rounds) {
    given->fail(fmt::format("a mean length of {} rounds is out of range", given->text()),
                fmt::format("Write a number of rounds from 1 to {}", limits::rounds));
  }
  return rounds;
}

/// Each party is a two-state Markov chain, started in its steady state.
Course alternate(Population population, double online, double offline) {
  return [=, population = std::move(population), now = PartySet()](Round round) mutable {
    auto& [correct, needed, openers, random] = population;
    if (round == 0) return now = tossed_parties(correct, online / (online + offline), random);
    const PartySet leaving = tossed_parties(correct, 1 / online, random);
    const PartySet joining = tossed_parties(correct, 1 / offline, random);
    return now = (now - leaving) | (joining - now);
  };
}

Schedule read_sessions(AdversaryOptions& options, const ScheduleContext& /*surroundings*/) {
  const double online = mean_length(options, "online", 6);
  const double offline = mean_length(options, "offline", 4);
  return {.detail = fmt::format("of {:g} rounds on and {:g} off", online, offline),
          .start = [=](Population population) {
            return alternate(std::move(population), online, offline);
          }};
}

Schedule read_stable(AdversaryOptions& options, const ScheduleContext& surroundings) {
  Schedule schedule = read_sessions(options, surroundings);
  schedule.detail = "sessions " + schedule.detail;
  schedule.linger = 2;
  return schedule;
}

/// A window slides once round the ids in a period, while its width goes from `low` to `high` and
/// back. The slopes are straight, as cosines differ between libraries.
Course wave(Population population, double low, double high, int period) {
  const int phase = population.random.below(period);
  const int total = population.correct.size();
  return [=, ids = population.correct.ids()](Round round) {
    const int step = (round + phase) % period;
    const double height = 1 - std::abs(2 * step - period) / static_cast<double>(period);
    const int width = nearest_count(low + (high - low) * height, total);
    const auto first = static_cast<int>(static_cast<std::int64_t>(total) * step / period);
    PartySet online;
    for (int place = first; place < first + width; ++place) online.insert(ids[place % total]);
    return online;
  };
}

Schedule read_waves(AdversaryOptions& options, const ScheduleContext& /*surroundings*/) {
  const double low = options.share("low", 0.4);
  const double high = options.share("high", std::max(low, 0.9));
  const auto period = static_cast<int>(options.integer("period", 24, 2, limits::rounds));
  if (low > high) {
    throw InputError(options.place(),
                     fmt::format("`low` is {}, above `high` at {}", percent(low), percent(high)),
                     "Make `low` the smaller share");
  }
  return {.detail = fmt::format("of {} to {} awake", percent(low), percent(high)),
          .start = [=](Population all) { return wave(std::move(all), low, high, period); }};
}

Course take_turns(Population population) {
  const PartySet first = opening_sample(population, (population.correct.size() + 1) / 2);
  return [first, second = population.correct - first](Round round) {
    return round % 2 == 0 ? first : second;
  };
}

Schedule read_handover(AdversaryOptions& /*options*/, const ScheduleContext& /*surroundings*/) {
  return {.detail = "every round", .start = take_turns};
}

Course skeleton_crew(Population population) {
  return [population = std::move(population)](Round round) mutable {
    if (round > 0) population.openers = {};
    return opening_sample(population, population.needed);
  };
}

Schedule read_fewest(AdversaryOptions& /*options*/, const ScheduleContext& /*surroundings*/) {
  return {.detail = "awake", .start = skeleton_crew, .spare = usual_spare};
}

void rest_deciders(const Observation& seen, int needed, PartySet& awake) {
  PartySet decided;
  for (const PartyId party : awake) {
    if (seen.decision(party)) decided.insert(party);
  }
  // Those already asleep stay so, ahead of any who decide later.
  const PartySet asleep = seen.round() > 0 ? decided - seen.awake(seen.round() - 1) : PartySet();
  awake -= lowest_parties(asleep, awake.size() - needed);
  awake -= lowest_parties(decided - asleep, awake.size() - needed);
}

Schedule read_sleep_deciders(AdversaryOptions& /*options*/,
                             const ScheduleContext& /*surroundings*/) {
  return {.start = everyone, .adapt = rest_deciders, .spare = usual_spare};
}

}  // namespace

const std::vector<ScheduleInfo>& catalogue() {
  using enum Participation;
  static const std::vector<ScheduleInfo> entries{
      {"all", "Every party is awake in every round", static_set, read_all},
      {"subset", "A fixed subset, unknown to the parties, is awake", unknown, read_subset},
      {"iid", "Each party is awake in each round by its own coin", dynamic, read_iid},
      {"sessions", "Parties go on and off, for given mean lengths", dynamic, read_sessions},
      {"stable", "Sessions that keep the bound through any three rounds", stable, read_stable},
      {"waves", "The awake share rises and falls slowly", dynamic, read_waves},
      {"handover", "Two halves take turns, a round each", dynamic, read_handover},
      {"fewest", "The fewest that rho allows, drawn anew each round", dynamic, read_fewest},
      {"sleep-deciders", "Whoever decides is put to sleep", dynamic, read_sleep_deciders},
      {"flicker", "Parties wake and sleep at instants inside rounds", dynamic, read_flicker},
      {"trace", "Real online intervals, from a file", dynamic, read_trace, true},
  };
  return entries;
}

}  // namespace sleepysim::schedules
