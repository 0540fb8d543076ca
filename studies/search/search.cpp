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

}  // namespace

StudyVerdict SearchResult::verdict() const {
  if (witness) return StudyVerdict::violated;
  return gap ? StudyVerdict::inconclusive : StudyVerdict::holds;
}

Coverage& Coverage::operator+=(const Coverage& other) {
  if (other.executions == 0) return *this;
  fewest_parties =
      executions == 0 ? other.fewest_parties : std::min(fewest_parties, other.fewest_parties);
  most_parties = std::max(most_parties, other.most_parties);
  most_corrupt = std::max(most_corrupt, other.most_corrupt);
  executions += other.executions;
  good_case += other.good_case;
  early_decider += other.early_decider;
  split_decision += other.split_decision;
  with_sleepers += other.with_sleepers;
  hand_off_failures += other.hand_off_failures;
  beyond_fast_path += other.beyond_fast_path;
  late_corruption += other.late_corruption;
  beyond_assumptions += other.beyond_assumptions;
  to_halting += other.to_halting;
  return *this;
}

SearchResult find_attack(const Scenario& target, const SearchOptions& options) {
  search::Targets targets(target, options.model);
  const SearchScope scope = targets.checked().scope();
  search::Executor executor(options);
  search::Exploration exploration{{}, options.executions, target.seed, options.goal};
  if (!options.grow) exploration.parties = target.parameters.parties;
  search::TaskResult task_result = search::explore(targets, executor, exploration);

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
