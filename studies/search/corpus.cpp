#include "studies/search/corpus.hpp"

namespace sleepysim::search {

void Corpus::offer(Attack attack, const std::vector<std::uint64_t>& features, int promise) {
  constexpr std::size_t most_cells = 4'096;
  const int actions = attack.actions();
  std::vector<std::size_t> won;
  for (const std::uint64_t feature : features) {
    const auto known = cell_of_.find(feature);
    if (known == cell_of_.end()) {
      if (cells_.size() == most_cells) continue;
      cell_of_.emplace(feature, cells_.size());
      won.push_back(cells_.size());
      cells_.push_back({.promise = promise});
    } else if (const Cell& cell = cells_[known->second];
               cell.attack && actions <= cell.attack->actions()) {
      // An equal takes over too, so that a cell drifts among the attacks that reach it.
      won.push_back(known->second);
    }
  }
  if (won.empty()) return;
  const auto kept = std::make_shared<const Attack>(std::move(attack));
  for (const std::size_t index : won) cells_[index].attack = kept;
}

const Attack& Corpus::pick(Sampler& sampler) {
  const auto wear = [](const Cell& cell) { return (cell.picks + 4) << (6 - 2 * cell.promise); };
  Cell* best = &sampler.pick(cells_);
  for (int rivals = 2; rivals > 0; --rivals) {
    Cell& rival = sampler.pick(cells_);
    if (wear(rival) < wear(*best)) best = &rival;
  }
  ++best->picks;
  return *best->attack;
}

}  // namespace sleepysim::search
