#include "studies/search/witness.hpp"

#include <fmt/format.h>

#include <array>

#include "studies/search/shrink.hpp"
#include "studies/search/transcript.hpp"

namespace sleepysim::search {

namespace {

const char* property_name(Property property) {
  constexpr std::array names{"fault", "agreement", "validity", "good_case_latency", "termination"};
  return names.at(static_cast<std::size_t>(property));
}

Outcome replay(Scenario scenario, NetworkModel model, Property property) {
  scenario.network.model = model;
  Outcome outcome = run_scenario(scenario, {.keep_reasons = true});
  if (!check(property, outcome.record).violated() || outcome.verdicts.boundedness.violated()) {
    throw ProtocolFault(
        fmt::format("`{}` violated {} in the search, and then ran otherwise in the same execution "
                    "{}. Keep a party's state in Turn::memory, not in a member, a static or a "
                    "global, and draw no randomness but tickets",
                    scenario.protocol->name, property_name(property),
                    model == NetworkModel::lockstep ? "under lockstep" : "on SimGrid"));
  }
  return outcome;
}

std::vector<std::string> beyond_claims(const Verdicts& verdicts) {
  std::vector<std::string> stories;
  for (const Verdict* model : {&verdicts.participation_model, &verdicts.corruption_model}) {
    if (model->violated()) stories.push_back(model->story);
  }
  return stories;
}

}  // namespace

Witness make_witness(Finding finding, Targets& targets, const SearchOptions& options) {
  const int found_with = finding.attack.parties;
  const Property property = finding.violation.property;
  Scenario scenario = transcribe(shrink(std::move(finding), targets, options).attack, targets);
  replay(scenario, NetworkModel::lockstep, property);
  const Outcome outcome = replay(scenario, NetworkModel::bounded, property);
  scenario.expect = expectation_of(outcome);
  return {.scenario = std::move(scenario),
          .property = property_name(property),
          .violation = check(property, outcome.record).story,
          .replay = outcome,
          .early_decision = contradicts_early_decision(outcome.record),
          .found_with = found_with,
          .beyond_claims = beyond_claims(outcome.verdicts)};
}

}  // namespace sleepysim::search
