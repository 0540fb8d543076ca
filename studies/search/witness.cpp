#include "studies/search/witness.hpp"

#include <fmt/format.h>

#include "studies/search/shrink.hpp"
#include "studies/search/transcript.hpp"

namespace sleepysim::search {

namespace {

Outcome replay(Scenario scenario, NetworkModel model, Promise property) {
  scenario.network.model = model;
  Outcome outcome = run_scenario(scenario, {.keep_reasons = true});
  const auto [name, verdict] = check(property, outcome.record);
  if (!verdict.violated() || outcome.verdicts.boundedness.violated()) {
    throw ProtocolFault(
        fmt::format("`{}` violated {} in the search, and then ran otherwise in the same execution "
                    "{}. Keep a party's state in Turn::memory, not in a member, a static or a "
                    "global, and draw no randomness but tickets and Turn::coin",
                    scenario.protocol->name, name,
                    model == NetworkModel::lockstep ? "under lockstep" : "on SimGrid"));
  }
  return outcome;
}

std::vector<std::string> beyond_claims(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  std::vector<std::string> sentences = verdicts.misfits();
  if (verdicts.assumes_synchrony && verdicts.synchrony.violated() &&
      outcome.scenario.network.faults.gst)
    sentences.push_back(fmt::format("{} assumes synchrony. {}", outcome.scenario.protocol->name,
                                    verdicts.synchrony.story));
  return sentences;
}

}  // namespace

Witness make_witness(Finding finding, Targets& targets, const SearchOptions& options) {
  const int found_with = finding.attack.parties;
  const Promise property = finding.violation.property;
  Scenario scenario = transcribe(shrink(std::move(finding), targets, options).attack, targets);
  if (!scenario.network.has_long_rounds()) replay(scenario, NetworkModel::lockstep, property);
  const Outcome outcome = replay(scenario, NetworkModel::bounded, property);
  scenario.expect = expectation_of(outcome);
  auto [name, verdict] = check(property, outcome.record);
  return {.scenario = std::move(scenario),
          .property = std::move(name),
          .violation = std::move(verdict.story),
          .replay = outcome,
          .early_decision = contradicts_early_decision(outcome.record),
          .found_with = found_with,
          .beyond_claims = beyond_claims(outcome)};
}

}  // namespace sleepysim::search
