#include "studies/lower_bound/proof_steps.hpp"

#include <algorithm>

namespace sleepysim {
namespace {

ProofStep check_bounded_step(const lower_bounds::Bound& bound, const ProofExecution& execution) {
  const Verdicts& verdicts = execution.outcome.verdicts;
  return {.kind = ProofStep::Kind::bounded,
          .executions = {execution.name},
          .holds = !verdicts.boundedness.violated() && !verdicts.synchrony.violated() &&
                   verdicts.participation <= bound.participation};
}

ProofStep check_good_case_step(const lower_bounds::GoodCase& claim, Round latency,
                               const Record& record) {
  ProofStep step{.kind = ProofStep::Kind::good_case,
                 .executions = {claim.execution},
                 .who = claim.who,
                 .round = latency,
                 .value = claim.value};
  if (good_case_value(record) != claim.value) return step;
  for (const PartyId party : claim.who.parties) {
    const std::optional<Decision>& decision = record.parties[party].decision;
    if (!decision || decision->value != claim.value || decision->round > latency) {
      step.counterexample = party;
      return step;
    }
    step.recorded_round = std::max(step.recorded_round, decision->round);
  }
  step.holds = true;
  return step;
}

/// Empty for a round in which the party ran no step.
std::optional<std::uint64_t> view_digest(const Record& record, PartyId party, Round round) {
  if (round >= static_cast<Round>(record.rounds.size())) return {};
  const std::optional<View> view = record.view(party, round);
  return view ? std::optional(view->digest()) : std::nullopt;
}

ProofStep check_same_view_step(const lower_bounds::SameView& claim, const Record& first,
                               const Record& second) {
  ProofStep step{.kind = ProofStep::Kind::same_view,
                 .executions = {claim.first, claim.second},
                 .who = claim.who,
                 .round = claim.until};
  const auto rounds = static_cast<Round>(std::max(first.rounds.size(), second.rounds.size()));
  for (Round round = 0; round <= claim.until.value_or(rounds - 1); ++round) {
    for (const PartyId party : claim.who.parties) {
      const std::optional<std::uint64_t> digest = view_digest(first, party, round);
      if (digest != view_digest(second, party, round) ||
          first.parties[party].input != second.parties[party].input) {
        step.counterexample = party;
        step.recorded_round = round;
        return step;
      }
      step.views_compared += digest ? 1 : 0;
    }
  }
  step.holds = true;
  return step;
}

ProofStep check_disagreement_step(const std::vector<std::string>& suspects,
                                  const LowerBoundResult& played) {
  const auto breaks = [&](const std::string& name) {
    return played.outcome(name).verdicts.agreement.violated();
  };
  return {.kind = ProofStep::Kind::disagreement,
          .executions = suspects,
          .holds = std::ranges::any_of(suspects, breaks)};
}

}  // namespace

int fewest_awake(const Record& record) {
  int fewest = record.correct.size();
  for (const RoundRecord& round : record.rounds) fewest = std::min(fewest, round.awake.size());
  return fewest + record.corrupt.size();
}

std::vector<ProofStep> check_proof(const lower_bounds::Construction& construction,
                                   const LowerBoundResult& played) {
  std::vector<ProofStep> steps;
  steps.reserve(played.executions.size() + construction.good_cases.size() +
                construction.same_views.size() + 1);
  for (const ProofExecution& execution : played.executions) {
    steps.push_back(check_bounded_step(*played.bound, execution));
  }
  for (const lower_bounds::GoodCase& claim : construction.good_cases) {
    steps.push_back(
        check_good_case_step(claim, played.bound->latency, played.outcome(claim.execution).record));
  }
  for (const lower_bounds::SameView& claim : construction.same_views) {
    steps.push_back(check_same_view_step(claim, played.outcome(claim.first).record,
                                         played.outcome(claim.second).record));
  }
  steps.push_back(check_disagreement_step(construction.suspects, played));
  return steps;
}

}  // namespace sleepysim
