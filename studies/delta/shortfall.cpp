#include "studies/delta/shortfall.hpp"

#include <algorithm>

#include "runner/claims.hpp"
#include "studies/delta/claims.hpp"
#include "studies/delta/variants.hpp"

namespace sleepysim {
namespace {

// Without synchrony a run may never end, and safety is lost early or not at all.
constexpr Round shortfall_rounds = 60;

Scenario at_least_delta(Scenario scenario, Round max_rounds) {
  scenario.expect.reset();
  scenario.max_rounds = max_rounds;
  if (!scenario.network.on_platform()) scenario.network.model = NetworkModel::route;
  scenario.network.delta.reset();
  return scenario;
}

std::vector<std::string> shortfall_warnings(const Scenario& base) {
  const Scenario first = at_least_delta(base, base.max_rounds);
  const Preparation prepared = prepare_scenario(first);
  SettingUse use = setting_use_of(first, prepared);
  if (!base.network.on_platform())
    use.overridden({"network.model"}, "--shrink needs a platform, so it runs under route");
  use.idle({"network.delta"}, "--shrink starts from the least Delta under which nothing is late");
  use.refused({"network.clock_skew"}, "--shrink would soon put the clocks whole rounds apart",
              "Leave it out; without --shrink, delta-check measures how much skew is stood");
  use.idle({"expect"}, "delta-check does not check it; `verify` does");
  std::vector<std::string> warnings = use.enforce();
  add_warnings(warnings, warnings_of(prepared));
  return warnings;
}

Round rounds_to_run(const Scenario& base) {
  if (base.parameters.slots > 0) return base.max_rounds;
  const auto given = std::ranges::find(base.given, "max_rounds", &GivenSetting::key);
  if (given != base.given.end() && !given->is_default) return base.max_rounds;
  // A slow protocol gets twice its claimed latency.
  const Round claimed = Instance(*base.protocol, base.parameters).claimed_latency();
  return std::min(base.max_rounds, std::max(shortfall_rounds, 2 * claimed));
}

}  // namespace

StudyVerdict Shortfall::verdict() const {
  if (witness) return StudyVerdict::violated;
  const bool untested = std::ranges::all_of(
      steps, [&](const ShortfallStep& step) { return step.nobody_decided == runs; });
  return untested ? StudyVerdict::inconclusive : StudyVerdict::holds;
}

Shortfall measure_shortfall(const Scenario& base, int runs) {
  delta::refuse_outages(base);
  Shortfall shortfall{.protocol = base.protocol->name,
                      .is_chain = base.parameters.slots > 0,
                      .parties = base.parameters.parties,
                      .warnings = shortfall_warnings(base)};
  const Round max_rounds = rounds_to_run(base);
  std::vector<Scenario> family = delta::family_of(base, runs);
  shortfall.runs = static_cast<int>(family.size());
  Time least = 1;
  for (Scenario& scenario : family) {
    scenario = at_least_delta(scenario, max_rounds);
    const Outcome outcome = delta::run_faultless(scenario);
    if (&scenario == &family.front())
      add_warnings(shortfall.warnings, broken_assumptions(outcome.verdicts));
    least = std::max(least, outcome.record.delta);
    shortfall.platform = outcome.platform->name;
  }
  for (const int percent : {100, 90, 80, 70, 60, 50, 40, 30, 20, 10, 5}) {
    ShortfallStep step{percent, std::max<Time>(1, least * percent / 100)};
    for (Scenario& scenario : family) {
      scenario.network.delta = step.delta;
      const Outcome outcome = delta::run_faultless(scenario);
      const Verdicts& verdicts = outcome.verdicts;
      if (!delta::has_output(outcome)) ++step.nobody_decided;
      if (verdicts.synchrony.violated()) ++step.late;
      const Verdict* broken = delta::unsafety_in(verdicts);
      if (broken == nullptr) continue;
      ++step.unsafe;
      if (shortfall.witness) continue;
      shortfall.witness = scenario;
      shortfall.story = verdicts.synchrony.story + " " + broken->story;
    }
    shortfall.steps.push_back(step);
  }
  return shortfall;
}

}  // namespace sleepysim
