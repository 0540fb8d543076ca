#include "studies/search/search.hpp"

#include <algorithm>

#include "studies/search/explore.hpp"
#include "studies/search/witness.hpp"

namespace sleepysim {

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
  to_halting += other.to_halting;
  return *this;
}

SearchResult find_attack(const Scenario& target, const SearchOptions& options) {
  search::Targets targets(target, options.model);
  search::Executor executor(options);
  search::Exploration exploration{{}, options.executions, target.seed, options.goal};
  if (!options.grow) exploration.parties = target.parameters.parties;
  search::TaskResult yield = search::explore(targets, executor, exploration);

  SearchResult result{.coverage = yield.coverage, .seconds = executor.seconds()};
  if (yield.finding) {
    result.witness = search::make_witness(std::move(*yield.finding), targets, options);
  }
  result.interrupted = executor.interrupted();
  return result;
}

}  // namespace sleepysim
