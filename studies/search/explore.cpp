#include "studies/search/explore.hpp"

namespace sleepysim::search {

TaskResult explore(Targets& targets, Executor& executor, const Exploration& exploration) {
  Schedule schedule(targets, exploration);
  const auto next = [&]() -> std::optional<Task> {
    const std::optional<Campaign> campaign = schedule.next();
    if (!campaign) return std::nullopt;
    const auto run = [campaign = *campaign, target = campaign->target->for_thread(),
                      &exploration](const KeepGoing& keep_going) mutable {
      campaign.target = &target;
      Runner runner({exploration.goal});
      std::optional<Finding> finding = run_campaign(campaign, runner, keep_going);
      return TaskResult{runner.coverage(), std::move(finding)};
    };
    return Task{campaign->target->parties(), run};
  };
  TaskResult total;
  executor.run(next, [&](TaskResult task_result) {
    total.coverage += task_result.coverage;
    total.finding = std::move(task_result.finding);
    return true;
  });
  return total;
}

}  // namespace sleepysim::search
