#include "studies/lower_bound/proof_steps.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sleepysim {
namespace {

const Outcome& outcome_named(const std::vector<ProofExecution>& executions,
                             const std::string& name) {
  return std::ranges::find(executions, name, &ProofExecution::name)->outcome;
}

ProofStep check_bounded_step(const lower_bounds::Bound& bound, const ProofExecution& execution) {
  const Record& record = execution.outcome.record;
  const Verdicts& verdicts = execution.outcome.verdicts;
  ProofStep step{.kind = "bounded",
                 .claim = execution.name + " is rho-bounded",
                 .evidence = "",
                 .executions = {execution.name}};
  if (verdicts.boundedness.violated()) {
    step.evidence = verdicts.boundedness.story;
  } else if (verdicts.synchrony.violated()) {
    step.evidence = verdicts.synchrony.story;
  } else if (verdicts.participation > bound.participation) {
    step.evidence = fmt::format("but its participation is {}", name_of(verdicts.participation));
  } else {
    const int corrupt = record.corrupt.size();
    const int awake = fewest_awake(record);
    step.holds = true;
    step.evidence = fmt::format("at worst {} corrupt of {} awake, {:.4f}", corrupt, awake,
                                1.0 * corrupt / awake);
  }
  return step;
}

std::string decision_in_words(const Record& record, PartyId party) {
  const std::optional<Decision>& decision = record.parties[party].decision;
  if (!decision) return fmt::format("party {} does not decide", party);
  return fmt::format("party {} decides {} in round {}", party, decision->value.text(),
                     decision->round);
}

ProofStep check_good_case_step(const lower_bounds::GoodCase& claim, Round latency,
                               const Record& record) {
  ProofStep step{.kind = "good-case",
                 .claim = fmt::format("{} is a good case: {} decides {} by round {}",
                                      claim.execution, claim.who.name, claim.value.text(), latency),
                 .evidence = "",
                 .executions = {claim.execution},
                 .who = claim.who,
                 .round = latency};
  if (good_case_value(record) != claim.value) {
    step.evidence = "it is not a good case for that value";
    return step;
  }
  Round last = 0;
  for (const PartyId party : claim.who.parties) {
    const std::optional<Decision>& decision = record.parties[party].decision;
    if (!decision || decision->value != claim.value || decision->round > latency) {
      step.evidence = decision_in_words(record, party);
      return step;
    }
    last = std::max(last, decision->round);
  }
  step.holds = true;
  step.evidence = fmt::format("decided in round {}", last);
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
  const std::string pair = fmt::format("tell {} from {}", claim.first, claim.second);
  ProofStep step{.kind = "same-view",
                 .claim = claim.until ? fmt::format("{} cannot {} through round {}", claim.who.name,
                                                    pair, *claim.until)
                                      : fmt::format("{} can never {}", claim.who.name, pair),
                 .evidence = "",
                 .executions = {claim.first, claim.second},
                 .who = claim.who,
                 .round = claim.until};
  const auto rounds = static_cast<Round>(std::max(first.rounds.size(), second.rounds.size()));
  int compared = 0;
  for (Round round = 0; round <= claim.until.value_or(rounds - 1); ++round) {
    for (const PartyId party : claim.who.parties) {
      const std::optional<std::uint64_t> digest = view_digest(first, party, round);
      if (digest != view_digest(second, party, round) ||
          first.parties[party].input != second.parties[party].input) {
        step.evidence = fmt::format("party {} can in round {}", party, round);
        return step;
      }
      compared += digest ? 1 : 0;
    }
  }
  step.holds = true;
  step.evidence = fmt::format("{} {} compared", compared, compared == 1 ? "view" : "views");
  return step;
}

ProofStep check_disagreement_step(const std::vector<std::string>& suspects,
                                  const std::vector<ProofExecution>& executions) {
  std::string names;
  std::string broken;
  for (const std::string& name : suspects) {
    names += (names.empty() ? "" : " or ") + name;
    if (outcome_named(executions, name).verdicts.agreement.violated()) {
      broken += (broken.empty() ? "" : " and ") + name;
    }
  }
  return {.kind = "disagreement",
          .claim = "So agreement breaks in " + names,
          .holds = !broken.empty(),
          .evidence = broken.empty() ? "agreement holds" : "it breaks in " + broken,
          .executions = suspects};
}

}  // namespace

int fewest_awake(const Record& record) {
  int fewest = record.correct.size();
  for (const RoundRecord& round : record.rounds) fewest = std::min(fewest, round.awake.size());
  return fewest + record.corrupt.size();
}

std::vector<ProofStep> check_proof(const lower_bounds::Bound& bound,
                                   const lower_bounds::Construction& construction,
                                   const std::vector<ProofExecution>& executions) {
  const auto record = [&](const std::string& name) -> const Record& {
    return outcome_named(executions, name).record;
  };
  std::vector<ProofStep> steps;
  steps.reserve(executions.size() + construction.good_cases.size() +
                construction.same_views.size() + 1);
  for (const ProofExecution& execution : executions) {
    steps.push_back(check_bounded_step(bound, execution));
  }
  for (const lower_bounds::GoodCase& claim : construction.good_cases) {
    steps.push_back(check_good_case_step(claim, bound.latency, record(claim.execution)));
  }
  for (const lower_bounds::SameView& claim : construction.same_views) {
    steps.push_back(check_same_view_step(claim, record(claim.first), record(claim.second)));
  }
  steps.push_back(check_disagreement_step(construction.suspects, executions));
  return steps;
}

}  // namespace sleepysim
