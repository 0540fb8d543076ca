#include "studies/delta/skew.hpp"

#include <algorithm>

#include "studies/delta/claims.hpp"

namespace sleepysim {
namespace delta {
namespace {

constexpr Time ticks_under_skew = 1000;
// Without synchrony a run may never end, and what it loses it loses early.
constexpr Round rounds_once_late = 40;

Scenario with_delay_and_skew(Scenario scenario, int delay, int skew) {
  scenario.network.model = NetworkModel::bounded;
  scenario.network.delta = ticks_under_skew;
  scenario.network.delays = Delays::min;
  scenario.network.faults.clock_skew = ticks_under_skew * skew / 100;
  const PartySet everyone = PartySet::all(scenario.parameters.parties);
  scenario.adversary.script.delays = {
      {.rounds = {0, RoundRange::open},
       .from = everyone,
       .to = everyone,
       .delay = {delay * Offset::whole_round / 100, Offset::Unit::millionths_of_delta}}};
  return scenario;
}

/// A strategy may hold messages for longer than the delay that a row is about.
bool keeps_to_delay(const Scenario& scenario, int delay) {
  const Record record = run_faultless(with_delay_and_skew(scenario, delay, 0)).record;
  return std::ranges::all_of(record.rounds, [&](const RoundRecord& round) {
    return round.slowest.value_or(Slowest{}).delay <= ticks_under_skew * delay / 100;
  });
}

/// Small steps first, since results tend to change soon after the guarantee ends.
std::vector<int> skews_from(int guaranteed) {
  std::vector<int> skews;
  for (const int beyond : {0, 1, 2, 3, 5, 10, 20, 30}) {
    if (guaranteed + beyond < SkewTolerance::greatest_skew) skews.push_back(guaranteed + beyond);
  }
  skews.push_back(SkewTolerance::greatest_skew);
  return skews;
}

struct SkewStep {
  bool timely = true, sound = true, safe = true;
};

SkewStep try_skew(const std::vector<Scenario>& scenarios, const SkewRow& row, int skew,
                  SkewTolerance& tolerance) {
  SkewStep step;
  for (const Scenario& scenario : scenarios) {
    Scenario skewed = with_delay_and_skew(scenario, row.delay, skew);
    if (skew > row.guaranteed && scenario.parameters.slots == 0) {
      const Round claimed = Instance(*scenario.protocol, scenario.parameters).claimed_latency();
      skewed.max_rounds = std::min(skewed.max_rounds, 2 * claimed + rounds_once_late);
    }
    const Verdicts verdicts = run_faultless(skewed).verdicts;
    ++tolerance.runs;
    // A run that was shortened may have been about to end.
    const Verdict* failure = verdicts.failure();
    if (failure == &verdicts.termination && skewed.max_rounds < scenario.max_rounds &&
        !verdicts.good_case) {
      failure = nullptr;
    }
    step.timely = step.timely && !verdicts.synchrony.violated();
    step.sound = step.sound && failure == nullptr;
    step.safe = unsafety_in(verdicts) == nullptr;
    if (skew == row.guaranteed && !tolerance.failure && !(step.timely && step.sound)) {
      tolerance.failure = {scenario, skewed,
                           failure != nullptr ? failure->story : verdicts.synchrony.story};
    }
    if (!step.safe) return {false, false, false};
  }
  return step;
}

SkewRow measure_row(const std::vector<Scenario>& scenarios, int delay, SkewTolerance& tolerance) {
  SkewRow row{.delay = delay, .guaranteed = (100 - delay) / 2};
  SkewStep so_far;
  for (const int skew : skews_from(row.guaranteed)) {
    const SkewStep step = try_skew(scenarios, row, skew, tolerance);
    if (!step.safe) break;
    so_far = {so_far.timely && step.timely, so_far.sound && step.sound};
    if (so_far.timely) row.timely = skew;
    if (so_far.sound) row.sound = skew;
    row.safe = skew;
  }
  return row;
}

}  // namespace
}  // namespace delta

SkewTolerance measure_skew_tolerance(const std::vector<Scenario>& scenarios) {
  constexpr int shortest_delay = 20;
  std::vector<Scenario> tried = scenarios;
  std::erase_if(tried, [](const Scenario& scenario) {
    return !delta::keeps_to_delay(scenario, shortest_delay);
  });
  SkewTolerance tolerance{.scenarios = static_cast<int>(tried.size())};
  if (tried.empty()) return tolerance;
  for (const int delay : {shortest_delay, 50, 80, 100})
    tolerance.rows.push_back(delta::measure_row(tried, delay, tolerance));
  return tolerance;
}

}  // namespace sleepysim
