#include "teaching/grade/sizes.hpp"

#include <algorithm>
#include <numeric>

#include "runner/scenario/notation.hpp"
#include "runner/scenario/scenario.hpp"
#include "support/text.hpp"

namespace sleepysim::grading {

namespace {

/// The whole document cannot be read until it has its groups.
Parameters size_and_bound(const Node& document, const std::filesystem::path& folder) {
  Node bare = Node::map(document.place());
  for (const char* key : {"protocol", "parties", "rho"}) {
    if (const Node* value = document.find(key)) bare.set(key, *value);
  }
  return read_scenario(bare, folder).parameters;
}

std::vector<int> members_of_each(const std::vector<GroupSize>& groups,
                                 const Parameters& parameters) {
  using Rule = GroupSize::Rule;
  std::vector<int> counts;
  int rest = parameters.parties;
  for (const GroupSize& group : groups) {
    counts.push_back(group.rule == Rule::most_corrupt
                         ? parameters.rho.most_corrupt(parameters.parties)
                         : group.count);
    rest -= counts.back();
    if (rest < 0) {
      group.name.fail("with " + format_count(parameters.parties, "party", "parties") +
                          ", too few are left for this group",
                      "Start 'sizes' higher, or make the groups smaller");
    }
  }
  auto sharers = static_cast<int>(std::ranges::count(groups, Rule::rest, &GroupSize::rule));
  for (std::size_t index = 0; sharers > 0; ++index) {
    if (groups[index].rule != Rule::rest) continue;
    counts[index] = (rest + sharers - 1) / sharers;
    rest -= counts[index];
    --sharers;
  }
  return counts;
}

}  // namespace

std::vector<Node> at_further_sizes(const Node& document, const Sizes& sizes, std::uint64_t draw) {
  constexpr int seeds = 1'000'000'000;
  std::vector<Node> documents;
  const auto add = [&](int parties) {
    documents.emplace_back(document).set("parties", notation::write_number(parties));
  };
  for (int parties = sizes.from; parties <= sizes.to; ++parties) add(parties);
  if (sizes.draw == 0) return documents;

  Random random(draw);
  std::vector<int> larger(sizes.up_to - sizes.to);
  std::iota(larger.begin(), larger.end(), sizes.to + 1);
  random.shuffle(larger);
  larger.resize(sizes.draw);
  std::ranges::sort(larger);
  for (const int parties : larger) {
    add(parties);
    documents.back().set("seed", notation::write_number(random.below(seeds)));
  }
  return documents;
}

Node with_groups(Node document, const std::vector<GroupSize>& groups,
                 const std::filesystem::path& folder) {
  if (groups.empty()) return document;
  const std::vector<int> counts = members_of_each(groups, size_and_bound(document, folder));
  Node dealt = Node::map(groups.front().name.place());
  PartyId first = 0;
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const PartySet members = PartySet::all(first + counts[index]) - PartySet::all(first);
    dealt.add(groups[index].name, members.empty() ? Node::list() : Node::scalar(members.text()));
    first += counts[index];
  }
  // The scenario's own come after them, and so may use them.
  if (const Node* own = notation::section(document, "groups")) {
    for (const auto& [name, members] : own->entries()) dealt.add(name, members);
  }
  document.set("groups", std::move(dealt));
  return document;
}

}  // namespace sleepysim::grading
