#include "studies/search/exhaustive.hpp"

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
TaskResult walk(const Target& target, const Opening& opening, int sends, Goal goal,
                std::uint64_t most, const KeepGoing& keep_going) {
  constexpr std::uint64_t most_drives = 4;
  Runner runner({goal});
  TaskResult yield;
  yield.complete = for_each_attack(target, opening, sends, [&](const Attack& attack) {
    if (runner.coverage().executions == most || !keep_going()) return false;
    const Trial trial = runner.run(target, attack, Depth::fast_path);
    if (trial.violation) {
      yield.finding = {attack, *trial.violation};
    } else if (trial.hand_off_failed && runner.coverage().hand_off_failures <= most_drives) {
      yield.finding = drive(target, attack, goal, keep_going);
    }
    return !yield.finding;
  });
  yield.coverage = runner.coverage();
  return yield;
}

class Census {
 public:
  Census(const Target& target, const SearchOptions& options, Executor& executor)
      : target_(target), options_(options), executor_(executor), openings_(list_openings(target)) {}

  /// Returns whether every execution with exactly that many sends ran, and none broke.
  bool cover(int sends) {
    std::size_t dealt = 0;
    std::size_t done = 0;
    bool overshot = false;
    const auto next = [&]() -> std::optional<Task> {
      if (dealt == openings_.size()) return std::nullopt;
      return task(openings_[dealt++], sends);
    };
    executor_.run(next, [&](TaskResult yield) {
      overshot = yield.coverage.executions > left();
      if (overshot) return false;
      total_.coverage += yield.coverage;
      total_.finding = std::move(yield.finding);
      if (yield.complete) ++done;
      return yield.complete || executor_.must_stop();
    });
    if (overshot) {
      // It began before the tasks ahead of it had spent their part of the budget.
      const TaskResult part =
          task(openings_[done], sends).run([&] { return !executor_.must_stop(); });
      total_.coverage += part.coverage;
    }
    return done == openings_.size();
  }

  TaskResult& total() { return total_; }

 private:
  std::uint64_t left() const { return options_.executions - total_.coverage.executions; }

  Task task(const Opening& opening, int sends) const {
    return {target_.parties(), [this, &opening, sends, most = left()](const KeepGoing& keep_going) {
              return walk(target_, opening, sends, options_.goal, most, keep_going);
            }};
  }

  const Target& target_;
  const SearchOptions& options_;
  Executor& executor_;
  std::vector<Opening> openings_;
  TaskResult total_;
};

}  // namespace
}  // namespace search

ExhaustiveResult search_exhaustively(const Scenario& target, int sends,
                                     const SearchOptions& options) {
  search::Targets targets(target, options.model);
  const search::Target& sized = targets.at(target.parameters.parties);
  search::Executor executor(options);
  search::Census census(sized, options, executor);
  ExhaustiveResult result{.space = search::describe_space(sized, sends)};
  for (int level = 0; level <= sends && census.cover(level); ++level) result.complete_to = level;

  result.search.coverage = census.total().coverage;
  result.search.seconds = executor.seconds();
  if (auto& finding = census.total().finding) {
    result.search.witness = search::make_witness(std::move(*finding), targets, options);
  }
  result.search.interrupted = executor.interrupted();
  return result;
}

}  // namespace sleepysim
