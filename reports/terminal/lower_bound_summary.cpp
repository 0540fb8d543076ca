#include "reports/terminal/lower_bound_summary.hpp"

#include <fmt/format.h>

#include "reports/terminal/text_table.hpp"
#include "studies/lower_bound/proof_steps.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

std::string evidence_of_bound(const ProofStep& step, const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  if (verdicts.boundedness.violated()) return verdicts.boundedness.story;
  if (verdicts.synchrony.violated()) return verdicts.synchrony.story;
  if (!step.holds)
    return fmt::format("but its participation is {}", name_of(verdicts.participation));
  const int corrupt = outcome.record.corrupt.size();
  const int awake = fewest_awake(outcome.record);
  return fmt::format("at worst {} corrupt of {} awake, {:.4f}", corrupt, awake,
                     1.0 * corrupt / awake);
}

std::string evidence_of_good_case(const ProofStep& step, const Record& record) {
  if (step.holds) return fmt::format("decided in round {}", step.recorded_round);
  if (!step.counterexample) return "it is not a good case for that value";
  const PartyId party = *step.counterexample;
  const std::optional<Decision>& decision = record.parties[party].decision;
  if (!decision) return fmt::format("party {} does not decide", party);
  return fmt::format("party {} decides {} in round {}", party, decision->value.text(),
                     decision->round);
}

std::string evidence_of_same_view(const ProofStep& step) {
  if (step.counterexample)
    return fmt::format("party {} can in round {}", *step.counterexample, step.recorded_round);
  return fmt::format("{} {} compared", step.views_compared,
                     step.views_compared == 1 ? "view" : "views");
}

std::string evidence_of_disagreement(const ProofStep& step, const LowerBoundResult& result) {
  std::vector<std::string> broken;
  for (const std::string& name : step.executions) {
    if (result.outcome(name).verdicts.agreement.violated()) broken.push_back(name);
  }
  return broken.empty() ? "agreement holds" : "it breaks in " + join(broken, " and ");
}

/// As in "L, C".
std::string groups_within(const LowerBoundResult& result, const PartySet& parties) {
  std::string names;
  for (const lower_bounds::Group& group : result.groups) {
    if ((group.parties - parties).empty()) names += (names.empty() ? "" : ", ") + group.name;
  }
  return names;
}

std::string proof_tables(const LowerBoundResult& result) {
  std::string sizes;
  for (const lower_bounds::Group& group : result.groups) {
    sizes +=
        fmt::format("{}|{}| = {}", sizes.empty() ? "" : ", ", group.name, group.parties.size());
  }
  TextTable executions({"", "corrupt", "agreement", "what happens"});
  for (const auto& [name, summary, outcome] : result.executions) {
    executions.add({name, groups_within(result, outcome.record.corrupt),
                    std::string(name_of(outcome.verdicts.agreement.status)), summary});
  }
  TextTable steps({"step", "", "claim", "recorded"});
  steps.align_right({0});
  int number = 0;
  for (const ProofStep& step : result.steps) {
    steps.add({std::to_string(++number), step.holds ? "ok" : "FAILS", claim_of(step),
               evidence_for(step, result)});
  }
  const std::string least = result.parties == result.least_parties
                                ? "the least that fit"
                                : fmt::format("where {} would do", result.least_parties);
  return fmt::format("{} at rho = {} with {} parties, {}:\n  {}\n\n{}\n{}\n", result.protocol->name,
                     result.rho.text(), result.parties, least, sizes, executions.text(2),
                     steps.text(2));
}

}  // namespace

std::string claim_of(const ProofStep& step) {
  const std::string& first = step.executions.front();
  switch (step.kind) {
    case ProofStep::Kind::bounded: return first + " is rho-bounded";
    case ProofStep::Kind::good_case:
      return fmt::format("{} is a good case: {} decides {} by round {}", first, step.who.name,
                         step.value.text(), step.round.value_or(0));
    case ProofStep::Kind::same_view: {
      const std::string pair = fmt::format("tell {} from {}", first, step.executions.back());
      return step.round
                 ? fmt::format("{} cannot {} through round {}", step.who.name, pair, *step.round)
                 : fmt::format("{} can never {}", step.who.name, pair);
    }
    case ProofStep::Kind::disagreement: break;
  }
  return "So agreement breaks in " + join(step.executions, " or ");
}

std::string evidence_for(const ProofStep& step, const LowerBoundResult& result) {
  const Outcome& first = result.outcome(step.executions.front());
  switch (step.kind) {
    case ProofStep::Kind::bounded: return evidence_of_bound(step, first);
    case ProofStep::Kind::good_case: return evidence_of_good_case(step, first.record);
    case ProofStep::Kind::same_view: return evidence_of_same_view(step);
    case ProofStep::Kind::disagreement: break;
  }
  return evidence_of_disagreement(step, result);
}

std::string statement_of(const lower_bounds::Bound& bound) {
  return fmt::format("No {} under {} participation has good-case latency {} for rho > {} = {:.4f}.",
                     name_of(bound.problem), name_of(bound.participation), bound.latency,
                     bound.threshold_text, bound.threshold);
}

std::string conclusion_of(const LowerBoundResult& result) {
  const std::string& protocol = result.protocol->name;
  if (!result.fits()) {
    return fmt::format(
        "No sizes fit: rho = {} is not above the threshold, so at every size one of the executions "
        "has too many corrupt parties ({}). Nothing ran.",
        result.rho.text(), result.bound->obstacle);
  }
  std::string conclusion;
  if (result.violation) {
    conclusion = fmt::format("At rho = {}, {} is broken in {}. {}", result.rho.text(), protocol,
                             result.violation->execution, result.violation->story);
  } else {
    const ProofStep* failed = result.failed_step();
    const std::string evidence = evidence_for(*failed, result);
    conclusion = fmt::format(
        "{}: step {} fails ({}), since {}{}",
        result.verdict() == StudyVerdict::holds ? protocol + " survives" : "Inconclusive",
        failed - result.steps.data() + 1, claim_of(*failed), evidence,
        evidence.ends_with('.') ? "" : ".");
  }
  if (result.outside_model) {
    conclusion += fmt::format(" These executions go beyond the {} participation that {} assumes.",
                              name_of(result.protocol->participation), protocol);
  }
  return conclusion;
}

std::string summarize_lower_bound(const LowerBoundResult& result) {
  return wrapped(statement_of(*result.bound) + " Source: " + result.bound->source + ".") + "\n" +
         (result.fits() ? proof_tables(result) : "") + wrapped(conclusion_of(result));
}

}  // namespace sleepysim
