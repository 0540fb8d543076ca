// The key `spread` of a scenario's network: direct, or by gossip.
#include <algorithm>
#include <cstdint>

#include <fmt/format.h>

#include "runner/scenario/sections.hpp"
#include "sim/model/limits.hpp"
#include "sim/network/gossip_limits.hpp"
#include "support/text.hpp"

namespace sleepysim::notation {
namespace {

constexpr int default_gossip_degree = 8;

int read_degree(const Node& degree, int parties) {
  const std::int64_t given = degree.integer(INT32_MIN, INT32_MAX);
  if (given < 2) {
    degree.fail(fmt::format("an overlay of degree {} cannot join the parties", given),
                "Give a degree of at least 2; 8 is usual");
  }
  const std::int64_t most = limits::gossip_copies / parties / parties;
  if (std::min<std::int64_t>(given, parties - 1) > most) {
    degree.fail(fmt::format("gossip among {} parties takes a degree of at most {}, not {}",
                            format_thousands(parties), most, given),
                "Lower the degree or the number of parties, or use `spread: direct`");
  }
  return static_cast<int>(given);
}

}  // namespace

std::optional<int> read_spread(const Node& node, const NetworkSpec& network, int parties) {
  const Node* spread = section(node, "spread");
  if (spread == nullptr) return std::nullopt;
  if (spread->is_map()) spread->allow_only({"kind", "degree"});
  const Node* degree = spread->is_map() ? spread->find("degree") : nullptr;
  // Only gossip has a degree.
  const bool is_implied = degree != nullptr && spread->find("kind") == nullptr;
  const Node& named = spread->is_map() && !is_implied ? spread->at("kind") : *spread;
  const Node kind = is_implied ? Node::scalar("gossip", degree->place()) : named;
  if (kind.choice({"direct", "gossip"}) == 0) {
    if (degree != nullptr) degree->fail("only gossip has a degree", "Write `kind: gossip`");
    return std::nullopt;
  }
  if (network.model != NetworkModel::route) {
    kind.fail(fmt::format("the model {} cannot gossip", name_of(network.model)),
              "Use the model route, as with --model route");
  }
  if (parties > limits::gossip_parties) {
    kind.fail(fmt::format("gossip takes at most {} parties, not {}",
                          format_thousands(limits::gossip_parties), format_thousands(parties)),
              "Use fewer parties, or `spread: direct`");
  }
  return degree != nullptr ? read_degree(*degree, parties) : default_gossip_degree;
}

void write_spread(Node& map, const NetworkSpec& network) {
  if (!network.gossip_degree) return;
  Node spread = Node::map();
  spread.set("kind", Node::scalar("gossip"));
  spread.set("degree", write_number(*network.gossip_degree));
  map.set("spread", std::move(spread));
}

}  // namespace sleepysim::notation
