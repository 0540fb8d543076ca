// BlockTree's answers against a plain reading of their rules, on random trees.
#include <map>
#include <set>
#include <tuple>

#include "sim/engine/lockstep.hpp"
#include "sleepysim/chain.hpp"
#include "tests/chains/chain_runs.hpp"

namespace sleepysim::testing {
namespace {

constexpr int tree_parties = 8;
constexpr int tree_slots = 12;

/// Holds parents by index, and so asks Block nothing.
struct NaiveTree {
  struct Node {
    Block block;
    int parent = -1;
    int slot = -1;
    std::uint64_t ticket = 0;
    bool is_known = true;
  };
  struct Vote {
    Message message;
    int node;
  };

  std::vector<Node> nodes{{}};
  std::vector<Vote> votes;
  Messages known;

  bool descends(int node, int from) const {
    for (; node >= 0; node = nodes[node].parent) {
      if (node == from) return true;
    }
    return false;
  }
  int height(int node) const { return node == 0 ? 0 : 1 + height(nodes[node].parent); }
  auto tie_order(int node) const {
    return std::tuple(-nodes[node].slot, nodes[node].ticket, nodes[node].block.value());
  }

  Messages votes_under(int node) const {
    std::vector<Message> under;
    for (const Vote& vote : votes) {
      if (descends(vote.node, node)) under.push_back(vote.message);
    }
    return Messages(under);
  }

  int voters(int node) const {
    std::set<PartyId> voters;
    for (const Vote& vote : votes) {
      if (descends(vote.node, node)) voters.insert(vote.message.signer());
    }
    return static_cast<int>(voters.size());
  }

  template <typename Keep, typename Order>
  int first(int otherwise, const Keep& keep, const Order& order) const {
    std::optional<int> best;
    for (int node = 0; node < std::ssize(nodes); ++node) {
      if (keep(node) && (!best || order(node) < order(*best))) best = node;
    }
    return best.value_or(otherwise);
  }

  int supported(int needed, int at = 0) const {
    const int next = first(
        at, [&](int node) { return nodes[node].parent == at && voters(node) >= needed; },
        [&](int node) { return std::pair(-voters(node), tie_order(node)); });
    return next == at ? at : supported(needed, next);
  }

  int ghost() const {
    const int voted = supported(1);
    return first(
        voted, [&](int node) { return nodes[node].is_known && descends(node, voted); },
        [&](int node) { return tie_order(node); });
  }

  int longest() const {
    return first(
        0, [&](int node) { return nodes[node].is_known; },
        [&](int node) {
          return std::tuple(-height(node), nodes[node].ticket, nodes[node].block.value());
        });
  }

  Messages latest(Round from, Round to) const {
    std::map<PartyId, Message> latest;
    std::set<PartyId> equivocators;
    for (const auto& [vote, node] : votes) {
      for (const Vote& other : votes) {
        if (other.message.signer() == vote.signer() && other.message.stamp() == vote.stamp() &&
            other.node != node) {
          equivocators.insert(vote.signer());
        }
      }
      if (vote.stamp() < from || vote.stamp() > to) continue;
      Message& kept = latest.try_emplace(vote.signer(), vote).first->second;
      if (vote.stamp() > kept.stamp()) kept = vote;
    }
    std::vector<Message> counted;
    for (const auto& [party, vote] : latest) {
      if (!equivocators.contains(party)) counted.push_back(vote);
    }
    return Messages(counted);
  }
};

NaiveTree random_tree(Move& move, Kind proposal, Kind vote, Random& random) {
  NaiveTree tree;
  const auto any_party = [&] { return 1 + random.below(tree_parties - 1); };
  for (int slot = 0; slot < tree_slots; ++slot) {
    const int earlier = static_cast<int>(tree.nodes.size());
    for (int payload = random.below(4); payload > 0; --payload) {
      const int parent = earlier - 1 - random.below(std::min(earlier, 5));
      const PartyId proposer = any_party();
      const Block block = make_block(move, proposer, tree.nodes[parent].block, slot, payload);
      const Message message =
          move.sign(proposer, {.kind = proposal, .value = block.value(), .stamp = 3 * slot});
      const bool is_known = random.chance(0.7);
      if (is_known) tree.known = tree.known | message;
      tree.nodes.push_back({block, parent, slot, message.ticket(), is_known});
    }
  }
  for (int left = random.below(16); left > 0; --left) {
    const int node = random.below(static_cast<int>(tree.nodes.size()));
    const int slot = std::max(tree.nodes[node].slot, tree_slots - 1 - random.below(6));
    const Draft draft{.kind = vote, .value = tree.nodes[node].block.value(), .stamp = 3 * slot + 1};
    tree.votes.push_back({move.sign(any_party(), draft), node});
  }
  return tree;
}

void compare_with_naive(const BlockTree& blocks, const NaiveTree& naive, Random& random) {
  const Messages votes = naive.votes_under(0);
  const auto value_of = [&](int node) { return naive.nodes[node].block.value().number(); };
  EXPECT_EQ(blocks.longest(naive.known).value().number(), value_of(naive.longest()));
  EXPECT_EQ(blocks.ghost(votes, naive.known).value().number(), value_of(naive.ghost()));
  for (int needed = 1; needed <= tree_parties; ++needed) {
    EXPECT_EQ(blocks.supported(votes, needed).value().number(), value_of(naive.supported(needed)));
  }
  for (int node = 0; node < std::ssize(naive.nodes); ++node) {
    EXPECT_TRUE(blocks.extending(votes, naive.nodes[node].block) == naive.votes_under(node));
    EXPECT_EQ(naive.nodes[node].block.height(), naive.height(node));
  }
  const Round first = 15 + random.below(20);
  const Round last = first + random.below(15);
  EXPECT_TRUE(blocks.latest(votes, first, last) == naive.latest(first, last));
}

TEST(ForkChoice, AgreesWithANaiveModelOnRandomTrees) {
  // The one correct party sleeps, so nothing is freed and no block becomes known to all.
  Plan plan =
      prepare_scenario(scenario_from(chain_scenario("protocol: goldfish, parties: {}, slots: {}, "
                                                    "adversary: <corrupt: 1->",
                                                    tree_parties, tree_slots)))
          .plan;
  const Kind proposal = kind_named(plan, "proposal");
  const Kind vote = kind_named(plan, "vote");
  int trees = 0;
  const auto compare = [&](Move& move) {
    if (move.round() != 3 * tree_slots - 1) return;
    Random random(plan.seed);
    const NaiveTree naive = random_tree(move, proposal, vote, random);
    compare_with_naive(BlockTree(move), naive, random);
    ++trees;
  };
  set_adversary(
      plan, [](Roster& roster) { roster.set_awake({}); }, compare);
  for (plan.seed = 0; plan.seed < 400; ++plan.seed) run_lockstep(plan);
  EXPECT_EQ(trees, 400);
}

}  // namespace
}  // namespace sleepysim::testing
