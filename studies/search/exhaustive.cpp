#include "studies/search/exhaustive.hpp"

#include "studies/scope.hpp"
#include "studies/search/executor.hpp"
#include "studies/search/space.hpp"
#include "studies/search/witness.hpp"

namespace sleepysim {

namespace search {
namespace {

/// A hand-off failure is no violation yet, so the guided search tries to make it one.
std::optional<Finding> drive(const Target& target, const Attack& attack, Goal goal,
                             const KeepGoing& keep_going) {
  constexpr std::uint64_t executions = 1'000;
  Runner runner({goal});
  return run_campaign({&target, 0, executions, {attack}, true}, runner, keep_going);
}

/// Runs at most `most` executions.
TaskResult enumerate(const Target& target, const InitialState& start, int sends, Goal goal,
                     std::uint64_t most, const KeepGoing& keep_going) {
  constexpr std::uint64_t most_drives = 4;
  Runner runner({goal});
  TaskResult task_result;
  task_result.complete = for_each_attack(target, start, sends, [&](const Attack& attack) {
    if (runner.coverage().executions == most || !keep_going()) return false;
    const Trial trial = runner.run(target, attack, Depth::fast_path);
    if (trial.violation) {
      task_result.finding = {attack, *trial.violation};
    } else if (trial.hand_off_failed && runner.coverage().hand_off_failures <= most_drives) {
      task_result.finding = drive(target, attack, goal, keep_going);
    }
    return !task_result.finding;
  });
  task_result.coverage = runner.coverage();
  return task_result;
}

class ExhaustiveSearch {
 public:
  ExhaustiveSearch(const Target& target, const SearchOptions& options, Executor& executor)
      : target_(target),
        options_(options),
        executor_(executor),
        starts_(list_initial_states(target)) {}

  /// Returns whether every execution with exactly that many sends ran, and none broke.
  bool cover(int sends) {
    std::size_t issued = 0;
    std::size_t done = 0;
    bool overshot = false;
    const auto next = [&]() -> std::optional<Task> {
      if (issued == starts_.size()) return std::nullopt;
      return task(starts_[issued++], sends);
    };
    executor_.run(next, [&](TaskResult task_result) {
      overshot = task_result.coverage.executions > left();
      if (overshot) return false;
      total_.coverage += task_result.coverage;
      total_.finding = std::move(task_result.finding);
      if (task_result.complete) ++done;
      return task_result.complete || executor_.must_stop();
    });
    if (overshot) {
      // It began before the tasks ahead of it had spent their part of the budget.
      const TaskResult part =
          task(starts_[done], sends).run([&] { return !executor_.must_stop(); });
      total_.coverage += part.coverage;
    }
    return done == starts_.size();
  }

  TaskResult& total() { return total_; }

 private:
  std::uint64_t left() const { return options_.executions - total_.coverage.executions; }

  Task task(const InitialState& start, int sends) const {
    return {target_.parties(), [this, target = target_.for_thread(), &start, sends,
                                most = left()](const KeepGoing& keep_going) {
              return enumerate(target, start, sends, options_.goal, most, keep_going);
            }};
  }

  const Target& target_;
  const SearchOptions& options_;
  Executor& executor_;
  std::vector<InitialState> starts_;
  TaskResult total_;
};

}  // namespace
}  // namespace search

ExhaustiveResult search_exhaustively(const Scenario& target, int sends,
                                     const SearchOptions& options) {
  if (options.model.corruption > CorruptionModel::static_set) {
    throw InputError({"--corruption"}, "the exhaustive search corrupts before round 0 only",
                     "Remove --exhaustive, or --corruption");
  }
  require_synchronous_rounds(target, "the exhaustive search");
  if (options.model.synchrony > SynchronyModel::synchronous) {
    throw InputError({"--synchrony"},
                     "the exhaustive search delivers every correct message on time",
                     "Remove --exhaustive, or --synchrony");
  }
  search::Targets targets(target, {.participation = options.model.participation,
                                   .corruption = CorruptionModel::static_set,
                                   .synchrony = SynchronyModel::synchronous});
  const search::Target& sized = targets.at(target.parameters.parties);
  const SearchScope scope = targets.checked().scope();
  search::Executor executor(options);
  search::ExhaustiveSearch exhaustive(sized, options, executor);
  ExhaustiveResult result{
      .space = {sized.parties(), sized.most_corrupt(), sends, sized.horizon(), scope}};
  for (int level = 0; level <= sends && exhaustive.cover(level); ++level)
    result.complete_to = level;

  result.search.coverage = exhaustive.total().coverage;
  result.search.scope = scope;
  result.search.seconds = executor.seconds();
  if (auto& finding = exhaustive.total().finding) {
    result.search.witness = search::make_witness(std::move(*finding), targets, options);
  } else if (!result.complete() && result.complete_to < 1) {
    result.search.gap = CoverageGap::no_corrupt_message;
  } else if (const Coverage& ran = result.search.coverage;
             ran.executions > 0 && ran.beyond_assumptions == ran.executions) {
    result.search.gap = CoverageGap::few_within_assumptions;
  }
  result.search.interrupted = executor.interrupted();
  return result;
}

}  // namespace sleepysim
