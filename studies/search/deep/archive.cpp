#include "studies/search/deep/archive.hpp"

namespace sleepysim::search {

void Archive::offer(const std::shared_ptr<const Attack>& attack,
                    std::span<const Milestone> milestones) {
  const int actions = attack->actions();
  for (Milestone milestone : milestones) {
    milestone.hash = Random::mix(milestone.hash, milestone.danger);
    const int cost = 2 * actions + milestone.round;
    const auto known = places_.find(milestone.hash);
    Entry& entry =
        known == places_.end() ? make_room(milestone) : by_danger_[milestone.danger][known->second];
    // An equal takes over too, so that an entry drifts among the attacks that reach it.
    if (entry.attack && cost > entry.cost) continue;
    entry = {milestone, attack, cost, entry.picks};
  }
}

Archive::Entry& Archive::make_room(const Milestone& milestone) {
  constexpr std::size_t most_in_level = 256;
  std::vector<Entry>& level = by_danger_[milestone.danger];
  if (level.size() < most_in_level) {
    places_.emplace(milestone.hash, level.size());
    return level.emplace_back();
  }
  const std::size_t one = evictions_++ % most_in_level;
  const std::size_t other = milestone.hash % most_in_level;
  const std::size_t place = level[one].picks >= level[other].picks ? one : other;
  places_.erase(level[place].milestone.hash);
  places_.emplace(milestone.hash, place);
  return level[place] = {};
}

const Archive::Entry& Archive::pick(Sampler& sampler) {
  const int levels = static_cast<int>(by_danger_.size());
  Entry* best = nullptr;
  for (int rivals = 3; rivals > 0; --rivals) {
    int rank = sampler.below(levels);
    if (sampler.one_in(2)) rank = std::min(rank, sampler.steps(0.75));
    Entry& rival = sampler.pick(std::next(by_danger_.begin(), rank)->second);
    if (best == nullptr || rival.picks < best->picks) best = &rival;
    if (sampler.one_in(2)) break;
  }
  ++best->picks;
  return *best;
}

}  // namespace sleepysim::search
