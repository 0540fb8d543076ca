#include "studies/search/explore.hpp"

#include <algorithm>
#include <deque>

namespace sleepysim::search {

namespace {

/// Up to here every size gets a turn, and beyond only the tight ones.
constexpr int small_size = 12;

/// Issues the campaigns, in passes over the sizes.
class CampaignQueue {
 public:
  CampaignQueue(Targets& targets, const Exploration& exploration)
      : targets_(targets), exploration_(exploration), left_(exploration.executions) {}

  std::optional<Campaign> next() {
    if (left_ == 0) return std::nullopt;
    while (planned_.empty()) plan_pass();
    Campaign campaign = std::move(planned_.front());
    planned_.pop_front();
    campaign.seed = Random::mix(exploration_.seed, issued_++);
    campaign.executions = std::min(campaign.executions, left_);
    left_ -= campaign.executions;
    return campaign;
  }

 private:
  void plan_pass() {
    // Short campaigns come first, so that a small budget sees every small size.
    constexpr int longest_pass = 8;
    const int pass = passes_ = std::min(passes_ + 1, 1'000);
    const std::uint64_t length = std::uint64_t{64} << std::min(pass, longest_pass);
    if (exploration_.parties) {
      const Campaign campaign{.target = &targets_.at(*exploration_.parties),
                              .executions = 2 * length};
      planned_.assign(2, campaign);
      return;
    }
    const int largest = std::min(largest_grown_size, 4 + 3 * pass);
    for (int parties = 2; parties <= largest; ++parties) {
      const std::uint64_t share = share_of(parties, length);
      const Target* target = share > 0 ? targets_.find(parties) : nullptr;
      if (target != nullptr) planned_.push_back({.target = target, .executions = share});
    }
    // The protocol has refused every size, so let its reason out.
    if (planned_.empty() && largest == largest_grown_size) {
      planned_.push_back({.target = &targets_.at(largest), .executions = length});
    }
  }

  std::uint64_t share_of(int parties, std::uint64_t length) const {
    if (!targets_.is_tight(parties)) return parties <= small_size ? length / 4 : 0;
    const int large = std::max(parties, small_size);
    return length * small_size * small_size / large / large;
  }

  Targets& targets_;
  const Exploration& exploration_;
  std::uint64_t left_;
  std::uint64_t issued_ = 0;
  int passes_ = 0;
  std::deque<Campaign> planned_;
};

}  // namespace

TaskResult explore(Targets& targets, Executor& executor, const Exploration& exploration) {
  CampaignQueue queue(targets, exploration);
  const auto next = [&]() -> std::optional<Task> {
    const std::optional<Campaign> campaign = queue.next();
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
