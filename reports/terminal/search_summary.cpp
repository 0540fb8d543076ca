#include "reports/terminal/search_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/terminal/attack_story.hpp"
#include "reports/terminal/search_coverage.hpp"
#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

/// As in "bb2 (broadcast, dynamic participation)".
std::string target_in_words(const Scenario& target, const SearchScope& scope) {
  const std::string corruption = scope.corruption == CorruptionModel::static_set
                                     ? ""
                                     : fmt::format(", corruption {}", name_of(scope.corruption));
  const bool literal = target.parameters.reading == Reading::literal;
  const std::string timing = scope.synchrony == SynchronyModel::synchronous
                                 ? ""
                                 : fmt::format("{}, ", name_of(scope.synchrony));
  return fmt::format("{} ({}{}, {}{} participation{})", target.protocol->name,
                     literal ? "literal reading, " : "", name_of(target.protocol->problem), timing,
                     name_of(scope.participation), corruption);
}

std::string witness_in_words(const Witness& witness) {
  std::string text = wrapped(witness.violation);
  for (const std::string& line : witness.beyond_claims) text += wrapped(line);
  text += "\n";
  for (const std::string& line : attack_story(witness.replay)) {
    text += "  " + wrapped(line, 4).substr(4);
  }
  return text;
}

std::string as_list(const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += "  -" + wrapped(item, 4).substr(3);
  return text;
}

std::string gap_in_words(CoverageGap gap) {
  switch (gap) {
    case CoverageGap::few_executions:
      return fmt::format("fewer than {} executions were run", fewest_telling_executions);
    case CoverageGap::no_corrupt_party: return "no execution had a corrupt party";
    case CoverageGap::no_good_case:
      return "no execution was in the good case, or confirmed a block";
    case CoverageGap::few_within_assumptions:
      return "too few executions kept to the protocol's own assumptions";
    case CoverageGap::no_corrupt_message: break;
  }
  return "not even the attacks of one send were all run";
}

std::string nothing_found(const SearchResult& result) {
  const Coverage& coverage = result.coverage;
  std::string text = result.interrupted ? "Interrupted. " : "";
  if (result.gap) {
    text = wrapped(fmt::format("{}Inconclusive: {}. Allow more with --executions or --time.", text,
                               gap_in_words(*result.gap)));
  }
  if (coverage.executions == 0) return text;
  std::string sizes = format_count(coverage.most_parties(), "party", "parties");
  if (coverage.fewest_parties() < coverage.most_parties()) {
    sizes = fmt::format("{} to {}", coverage.fewest_parties(), sizes);
  }
  return fmt::format("{}{} {}, with {} and up to {} corrupt.\n\n{}\n", text,
                     result.gap ? "It ran" : "No violation in",
                     format_count(coverage.executions, "execution"), sizes, coverage.most_corrupt,
                     coverage_table(coverage, result.scope));
}

std::string search_result_in_words(const Scenario& target, const SearchResult& result) {
  const std::string heading =
      wrapped(fmt::format("{} at rho = {}, seed {}", target_in_words(target, result.scope),
                          target.parameters.rho.text(), target.seed));
  const std::optional<Witness>& witness = result.witness;
  if (!witness) return heading + nothing_found(result);
  const int parties = witness->scenario.parameters.parties;
  return fmt::format(
      "{}Broken after {}, with {}{}.\n\n{}", heading,
      format_count(result.coverage.executions, "execution"),
      format_count(witness->found_with, "party", "parties"),
      parties < witness->found_with ? fmt::format(", and shrunk to {}", parties) : "",
      witness_in_words(*witness));
}

std::string space_in_words(const ExhaustiveResult& result) {
  std::string text = "This space was covered in full:\n";
  if (!result.complete()) {
    text = result.complete_to ? fmt::format("This space was covered only up to {}:\n",
                                            format_count(*result.complete_to, "send"))
                              : "This space was covered only in part:\n";
  }
  return text + as_list(describe_space(result.space)) + "That proves nothing outside it.\n";
}

std::string step_in_words(const std::optional<RhoStep>& step) {
  return step ? fmt::format("{} (over {})", step->rho.approximate(), step->fraction()) : "none";
}

/// Sizes that gained nothing share a line with the last that did.
std::string threshold_table(const std::vector<ThresholdRow>& rows) {
  TextTable table({"parties", "least rho broken", "not broken", "executions"});
  table.align_right({3});
  for (auto first = rows.begin(); first != rows.end();) {
    auto last = first;
    std::uint64_t executions = first->executions;
    while (last + 1 != rows.end() &&
           step_in_words(last[1].broken) == step_in_words(first->broken)) {
      executions += (++last)->executions;
    }
    table.add({PartySet::range(first->parties, last->parties).text(), step_in_words(first->broken),
               step_in_words(last->withstood), format_thousands(executions)});
    first = last + 1;
  }
  return table.text(2);
}

}  // namespace

std::string summarize_search(const Scenario& target, const SearchResult& result) {
  std::string text = search_result_in_words(target, result);
  if (result.witness) return text;
  if (result.coverage.executions > 0)
    text += "Not tried:\n" + as_list(not_tried(result.coverage, result.scope)) + "\n";
  return text + (result.gap ? "" : "That is evidence, not proof.\n");
}

std::string summarize_exhaustive_search(const Scenario& target, const ExhaustiveResult& result) {
  return search_result_in_words(target, result.search) +
         (result.search.witness ? "" : space_in_words(result));
}

std::string summarize_threshold(const Scenario& target, const ThresholdResult& result) {
  std::string text =
      fmt::format("{}, tuned to each rho in turn, seed {}\n\n{}\n",
                  target_in_words(target, result.scope), target.seed, threshold_table(result.rows));
  if (result.interrupted) text += "Stopped early.\n";
  const bool inconclusive = result.verdict() == StudyVerdict::inconclusive;
  if (inconclusive) {
    text += wrapped(fmt::format(
        "Inconclusive: no rho that allows a corrupt party was seen to withstand a search of {} "
        "executions or more. A larger --parties, --executions or --time may find one.",
        fewest_telling_executions));
  }
  if (!result.least || !result.witness) {
    return inconclusive ? text : text + "No rho was broken. That is evidence, not proof.\n";
  }
  const Rho claimed = result.scope.resilience;
  const bool within = claimed.bounds(result.least->numerator, result.least->denominator);
  return fmt::format("{}Broken at rho = {}, with {}. That is {} the {:.3f} that it claims.\n\n{}",
                     text, result.least->rho.approximate(),
                     format_count(result.witness->scenario.parameters.parties, "party", "parties"),
                     within ? "within" : "above", claimed.approximate(),
                     witness_in_words(*result.witness));
}

std::vector<std::string> search_warnings(const SearchResult& result) {
  std::vector<std::string> warnings;
  if (result.witness) {
    const Outcome& replay = result.witness->replay;
    const bool may_be_reliable = replay.scenario.protocol->problem == Problem::broadcast &&
                                 replay.record.corrupt.contains(replay.scenario.parameters.leader);
    if (result.witness->property == "termination" && replay.verdicts.deciders == 0 &&
        may_be_reliable && replay.record.latest_view == 0) {
      warnings.emplace_back(
          "a broadcast must decide even under a corrupt leader. If all or none is enough, register "
          "it as a reliable broadcast, or search with --goal safety");
    }
    return warnings;
  }
  if (result.coverage.lucky > 0) {
    warnings.push_back(fmt::format(
        "the chain forked in {} in which the corrupt parties had a lucky run in the lottery. "
        "Confirming deeper makes that rarer, and --luck shows one",
        format_count(result.coverage.lucky, "execution")));
  }
  if (result.gap) {
    warnings.push_back("the search is inconclusive: " + gap_in_words(*result.gap));
  } else if (result.coverage.most_corrupt == 0) {
    warnings.emplace_back("rho allows no corrupt party among so few; try more with --parties");
  }
  if (result.coverage.hand_off_failures > 0) {
    warnings.emplace_back(
        "the hand-off failed in some executions, though the fallback agreed. A longer search may "
        "turn that into a violation");
  }
  return warnings;
}

std::string search_pace(std::uint64_t executions, double seconds) {
  const double rate = static_cast<double>(executions) / std::max(seconds, 1e-3);
  return fmt::format("{} in {}, {} a second", format_count(executions, "execution"),
                     format_duration(static_cast<std::int64_t>(seconds * 1e9)),
                     format_thousands(static_cast<std::uint64_t>(rate)));
}

std::vector<std::string> describe_space(const SearchSpace& space) {
  const Round last = space.horizon - 1;
  const std::string rounds = last == 0 ? "round 0" : fmt::format("rounds 0-{}", last);
  std::string sleep = fmt::format(
      "Every choice of sleepers in {} that the {} model and rho allow; all are awake after that.",
      rounds, name_of(space.scope.participation));
  if (space.scope.participation == Participation::static_set) sleep = "Nobody sleeps.";
  if (space.scope.participation == Participation::unknown) {
    sleep = "Every set of parties that rho allows to sleep throughout.";
  }
  std::vector<std::string> lines;
  lines.push_back(
      fmt::format("{} parties, with every set of at most {} corrupt from round 0, and every choice "
                  "of inputs from 0 and 1.",
                  space.parties, space.most_corrupt));
  lines.push_back(sleep);
  lines.push_back(fmt::format(
      "At most {} in {}. In a send, any corrupt parties sign one content for any correct parties.",
      format_count(space.sends, "send"), rounds));
  lines.emplace_back(
      "A content has any kind of the fast path that has been due by then (for its latest round, if "
      "it recurs), the value 0, 1 or bottom, and any number. A set that it claims is empty or "
      "holds everyone.");
  lines.emplace_back(
      "It carries, of each kind and value, the messages of any signers. A corrupt signer's message "
      "in there has number 0, claims everyone, and carries every message for its value if it is a "
      "certificate, and else all that has been sent.");
  lines.push_back(fmt::format(
      "Each execution is checked at round {}. One that {} runs on with the corrupt parties silent.",
      space.horizon, space.scope.has_fallback ? "fails the hand-off" : "has undecided parties"));
  lines.emplace_back(
      "Executions that differ only in the parties' ids are run once, which assumes that the fast "
      "path uses no id but the leader's, and no VRF.");
  return lines;
}

}  // namespace sleepysim
