#include "studies/search/search.hpp"

#include <algorithm>

#include "studies/search/explore.hpp"
#include "studies/search/witness.hpp"

namespace sleepysim {
namespace {

/// A growing search comes to a size that allows a corrupt party, given time. A fixed one may not.
std::optional<CoverageGap> gap_in(const Coverage& coverage, bool corruption_possible) {
  if (coverage.executions < fewest_telling_executions) return CoverageGap::few_executions;
  if (coverage.executions - coverage.beyond_assumptions < fewest_telling_executions)
    return CoverageGap::few_within_assumptions;
  if (coverage.most_corrupt == 0 && corruption_possible) return CoverageGap::no_corrupt_party;
  if (coverage.good_case == 0) return CoverageGap::no_good_case;
  return std::nullopt;
}

/// A protocol with views or blocks that can be slowed down can often be forked too, which matters
/// more. So a search that ended early goes on for a while.
void look_for_graver(search::TaskResult& found, search::Targets& targets,
                     search::Executor& executor, search::Exploration exploration) {
  constexpr std::uint64_t most_executions = 30'000;
  constexpr std::uint64_t chain_rounds = 300'000;
  const search::Target& target =
      targets.at(exploration.parties.value_or(found.finding->attack.parties));
  if (target.has_fast_path() || found.finding->violation.is_about_safety) return;
  const std::uint64_t budget =
      target.scope().is_chain ? chain_rounds / (target.last_round() + 1) : most_executions;
  if (found.coverage.executions >= budget) return;
  exploration.executions = std::min(exploration.executions - found.coverage.executions, budget);
  exploration.goal = Goal::safety;
  search::TaskResult graver = search::explore(targets, executor, exploration);
  if (!graver.finding) return;
  found.coverage += graver.coverage;
  found.finding = std::move(graver.finding);
}

}  // namespace

StudyVerdict SearchResult::verdict() const {
  if (witness) return StudyVerdict::violated;
  return gap ? StudyVerdict::inconclusive : StudyVerdict::holds;
}

SearchResult find_attack(const Scenario& target, const SearchOptions& options) {
  search::Targets targets(target, options.model);
  const SearchScope scope = targets.checked().scope();
  search::Executor executor(options);
  search::Exploration exploration{{}, options.executions, target.seed, options.goal};
  if (!options.grow) exploration.parties = target.parameters.parties;
  search::TaskResult task_result = search::explore(targets, executor, exploration);
  if (task_result.finding) look_for_graver(task_result, targets, executor, exploration);

  SearchResult result{
      .coverage = task_result.coverage, .seconds = executor.seconds(), .scope = scope};
  if (task_result.finding) {
    result.witness = search::make_witness(std::move(*task_result.finding), targets, options);
  } else {
    const Parameters& parameters = target.parameters;
    result.gap = gap_in(result.coverage,
                        options.grow || parameters.rho.most_corrupt(parameters.parties) > 0);
  }
  result.interrupted = executor.interrupted();
  return result;
}

}  // namespace sleepysim
