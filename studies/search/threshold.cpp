#include "studies/search/threshold.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "studies/search/explore.hpp"
#include "studies/search/witness.hpp"

namespace sleepysim {

std::string RhoStep::fraction() const {
  return numerator == 0 ? "0" : fmt::format("{}/{}", numerator, denominator);
}

StudyVerdict ThresholdResult::verdict() const {
  if (least && scope.resilience.bounds(least->numerator, least->denominator)) {
    return StudyVerdict::violated;
  }
  const bool tested = std::ranges::any_of(
      rows, [](const ThresholdRow& row) { return row.withstood && row.withstood->numerator > 0; });
  return tested ? StudyVerdict::holds : StudyVerdict::inconclusive;
}

namespace search {
namespace {

/// The greatest fraction below `ceiling` with a denominator of at most `parties`.
std::optional<RhoStep> step_below(const RhoStep& ceiling, int parties) {
  if (ceiling.numerator == 0) return std::nullopt;
  RhoStep step;
  for (int denominator = 1; denominator <= parties; ++denominator) {
    const int numerator = (ceiling.numerator * denominator - 1) / ceiling.denominator;
    if (numerator * step.denominator > step.numerator * denominator)
      step = {numerator, denominator};
  }
  for (std::int64_t scale = 1'000;; scale *= 10) {
    step.rho = Rho(step.numerator * scale / step.denominator + 1, scale);
    if (step.rho < Rho(ceiling.numerator, ceiling.denominator)) return step;
  }
}

class ThresholdSearch {
 public:
  ThresholdSearch(const Scenario& target, const SearchOptions& options)
      : scenario_(target), options_(options), executor_(options) {}

  ThresholdResult run() && {
    result_.scope = Targets(scenario_, options_.model).checked().scope();
    for (int parties = 2; parties <= scenario_.parameters.parties; ++parties) {
      if (executor_.must_stop()) break;
      search_size(parties);
    }
    result_.interrupted = executor_.must_stop();
    if (finding_) find_witness();
    result_.seconds = executor_.seconds();
    return std::move(result_);
  }

 private:
  Targets tuned_to(const RhoStep& step) const {
    Scenario tuned = scenario_;
    tuned.parameters.rho = step.rho;
    return Targets(tuned, options_.model);
  }

  std::optional<Finding> attack(Targets& targets, int parties, std::uint64_t budget, Goal goal) {
    const std::uint64_t seed = Random::mix(scenario_.seed, attempts_++);
    TaskResult task_result = explore(targets, executor_, {parties, budget, seed, goal});
    result_.executions += task_result.coverage.executions;
    last_judged_ = task_result.coverage.executions - task_result.coverage.beyond_assumptions;
    return std::move(task_result.finding);
  }

  /// Breaks one step after another, from the least broken so far, until one withstands.
  void search_size(int parties) {
    ThresholdRow row{.parties = parties};
    const std::uint64_t before = result_.executions;
    while (const auto step = step_below(result_.least.value_or(RhoStep{1, 1}), parties)) {
      Targets targets = tuned_to(*step);
      if (targets.find(parties) == nullptr) break;
      // A step that withstood fewer parties gains little from one more who cannot be corrupt.
      const bool is_new = step->denominator == parties || targets.is_tight(parties);
      const std::uint64_t budget = is_new ? options_.executions : options_.executions / 8 + 1;
      std::optional<Finding> finding = attack(targets, parties, budget, options_.goal);
      if (!finding) {
        const bool tells = options_.executions >= fewest_telling_executions &&
                           last_judged_ >= std::min(budget, fewest_telling_executions);
        if (!executor_.must_stop() && tells) row.withstood = step;
        break;
      }
      finding_ = std::move(finding);
      result_.least = step;
    }
    row.broken = result_.least;
    row.executions = result_.executions - before;
    result_.rows.push_back(row);
  }

  /// False `decided` messages are the easy way to break a protocol, so look for more than that.
  void find_witness() {
    Targets targets = tuned_to(*result_.least);
    SearchOptions options = options_;
    const int parties = finding_->attack.parties;
    const bool has_fast_path = targets.at(parties).has_fast_path();
    if (auto early = has_fast_path
                         ? attack(targets, parties, 2 * options.executions, Goal::early_decision)
                         : std::nullopt) {
      finding_ = std::move(early);
      options.goal = Goal::early_decision;
    }
    result_.witness = make_witness(std::move(*finding_), targets, options);
  }

  const Scenario& scenario_;
  const SearchOptions& options_;
  Executor executor_;
  ThresholdResult result_;
  std::optional<Finding> finding_;
  std::uint64_t attempts_ = 0;
  /// The executions of the last attack that kept to the protocol's own assumptions.
  std::uint64_t last_judged_ = 0;
};

}  // namespace
}  // namespace search

ThresholdResult find_threshold(const Scenario& target, const SearchOptions& options) {
  return search::ThresholdSearch(target, options).run();
}

}  // namespace sleepysim
