#include "studies/search/schedule.hpp"

#include <algorithm>

namespace sleepysim::search {
namespace {

/// Up to here every size gets a turn on the fast path, and beyond only the tight ones.
constexpr int small_size = 12;
constexpr int corrupt_leaders = 3;
constexpr std::uint64_t fewest_deep_executions = 24;

std::uint64_t length_of_pass(int pass, int longest_pass) {
  // Short campaigns come first, so that a small budget sees every small size.
  return std::uint64_t{64} << std::min(pass, longest_pass);
}

}  // namespace

Schedule::Schedule(Targets& targets, const Exploration& exploration)
    : targets_(targets), exploration_(exploration), left_(exploration.executions) {
  if (exploration.parties) smallest_ = &targets.at(*exploration.parties);
  const Target* largest = nullptr;
  for (int parties = 2; smallest_ == nullptr && parties <= largest_grown_size; ++parties) {
    const Target* target = targets.find(parties);
    if (target != nullptr) (target->most_corrupt() > 0 ? smallest_ : largest) = target;
  }
  // If the protocol has refused every size, this lets its reason out.
  if (smallest_ == nullptr)
    smallest_ = largest != nullptr ? largest : &targets.at(largest_grown_size);
  if (exploration.goal == Goal::early_decision && smallest_->scope().is_chain) {
    throw InputError({"--goal"}, "a chain has no early decision", "Use --goal safety");
  }
}

std::optional<Campaign> Schedule::next() {
  if (left_ == 0) return std::nullopt;
  Queue& queue = next_queue();
  Campaign campaign = std::move(queue.planned.front());
  queue.planned.pop_front();
  campaign.seed = Random::mix(exploration_.seed, queue.campaigns++);
  campaign.executions = std::min(campaign.executions, left_);
  queue.executions += campaign.executions;
  left_ -= campaign.executions;
  return campaign;
}

Schedule::Queue& Schedule::next_queue() {
  const bool has_fast_path = smallest_->has_fast_path();
  while (has_fast_path && fast_.planned.empty()) plan_fast_pass();
  if (has_fast_path && exploration_.goal == Goal::early_decision) return fast_;
  while (deep_.planned.empty()) plan_deep_pass();
  // A deep execution takes longer, and most of all where a fast one skips the fallback.
  const std::uint64_t fast_for_each_deep = smallest_->scope().has_fallback ? 6 : 2;
  const std::uint64_t deep = deep_.executions + deep_.planned.front().executions;
  return has_fast_path && deep * fast_for_each_deep > fast_.executions ? fast_ : deep_;
}

void Schedule::plan_fast_pass() {
  const int pass = fast_.passes = std::min(fast_.passes + 1, 1'000);
  const std::uint64_t length = length_of_pass(pass, 8);
  if (exploration_.parties)
    return fast_.planned.assign(2, {.target = smallest_, .executions = 2 * length});
  for (int parties = 2; parties <= std::min(largest_grown_size, 4 + 3 * pass); ++parties) {
    const int large = std::max(parties, small_size);
    std::uint64_t share = parties <= small_size ? length / 4 : 0;
    if (targets_.is_tight(parties)) share = length * small_size * small_size / large / large;
    const Target* target = share > 0 ? targets_.find(parties) : nullptr;
    if (target != nullptr) fast_.planned.push_back({.target = target, .executions = share});
  }
}

void Schedule::plan_deep_pass() {
  const int pass = deep_.passes = std::min(deep_.passes + 1, 1'000);
  const std::uint64_t length = length_of_pass(pass - 1, 9);
  const int first = smallest_->parties();
  add_deep_campaigns(first, length);
  if (exploration_.parties) return;
  const int largest = std::min(largest_surveyed_size, first + 2 * pass * pass);
  for (int parties = 2; parties <= largest; ++parties) {
    const std::uint64_t share = parties == first ? 0 : deep_share(parties, pass);
    if (share > 0 && targets_.find(parties) != nullptr)
      add_deep_campaigns(parties, std::max(length * share / 1'000, fewest_deep_executions));
  }
}

std::uint64_t Schedule::deep_share(int parties, int pass) {
  const int first = smallest_->parties();
  if (parties < first) return parties + 2 >= first ? 40 : 0;
  const bool in_rounds = smallest_->scope().in_rounds;
  const int affordable = 1'000 * first / parties * (in_rounds ? parties : first) / parties;
  if (has_new_margins(parties)) return affordable / 2;
  if (parties > largest_grown_size) return 0;
  // Under synchrony a view fails only if its leader is corrupt, so several must be.
  if (!smallest_->may_hold() && targets_.is_tight(parties) &&
      parties <= first + (corrupt_leaders - 1) * (first - 1))
    return 1'000;
  // Sleepers need room beside the corrupt parties.
  const bool has_sleepers = smallest_->participation() != Participation::static_set;
  if (parties <= first + 4 && has_sleepers) return affordable / 2;
  if (parties <= 2 * first) return affordable / (targets_.is_tight(parties) ? 3 : 10);
  // A glance at each of the others finds a quorum that is too small there.
  const bool is_due = (pass >= (in_rounds ? 3 : 5) && pass % 2 == 1) || parties <= 3 * first;
  return is_due ? affordable / (targets_.is_tight(parties) ? 16 : 64) + 1 : 0;
}

void Schedule::add_deep_campaigns(int parties, std::uint64_t executions) {
  const auto add = [&](int slots, std::uint64_t share, bool seeks_stall) {
    const Target* target = targets_.find({parties, slots});
    if (target == nullptr || share < fewest_deep_executions) return;
    deep_.planned.push_back(
        {.target = target, .executions = share, .style = Style::deep, .seeks_stall = seeks_stall});
  };
  const std::vector<int> lengths = targets_.lengths(parties);
  const bool is_small = parties <= 2 * smallest_->parties();
  const bool is_long_chain = lengths.size() > 1 && lengths.front() > 0;
  add(lengths.front(), executions, false);
  // A long chain is for what comes late.
  if (lengths.size() > 1)
    add(lengths.back(), executions / (is_long_chain ? 16 : is_small ? 1 : 4), false);
  if (exploration_.goal != Goal::any || !smallest_->instance()->liveness() || !is_small) return;
  const int slots = is_long_chain ? lengths.back() : lengths.front();
  add(slots, executions / (is_long_chain ? 16 : parties == smallest_->parties() ? 1 : 4), true);
}

/// Whether some quorum first stands otherwise at this size than at those before: two of them share
/// no correct party, the corrupt parties make one alone, or the correct ones make none.
bool Schedule::has_new_margins(int parties) {
  constexpr int sizes_for_each = 2;
  for (surveyed_ = std::max(surveyed_, smallest_->parties() - 1); surveyed_ < parties;) {
    const Target* target = targets_.find(++surveyed_);
    if (target == nullptr) continue;
    const int corrupt = target->most_corrupt();
    for (const auto& [name, quorum] : target->survey().quorums) {
      const int standing = (2 * quorum - surveyed_ > corrupt ? 1 : 0) + (quorum > corrupt ? 2 : 0) +
                           (quorum <= surveyed_ - corrupt ? 4 : 0) +
                           (2 * quorum > surveyed_ ? 8 : 0);
      int& seen = margins_[{name, standing}];
      if (target == smallest_) seen = sizes_for_each;
      if (seen++ < sizes_for_each) doubtful_sizes_.insert(surveyed_);
    }
  }
  return doubtful_sizes_.contains(parties);
}

}  // namespace sleepysim::search
