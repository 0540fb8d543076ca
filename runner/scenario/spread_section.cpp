// The key `spread` of a scenario's network: direct, or by gossip.
#include <fmt/format.h>

#include "runner/scenario/sections.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim::notation {
namespace {

constexpr int default_gossip_degree = 8;

}  // namespace

std::optional<int> read_spread(const Node& node, const NetworkSpec& network) {
  const Node* spread = section(node, "spread");
  if (spread == nullptr) return std::nullopt;
  if (spread->is_map()) spread->allow_only({"kind", "degree"});
  const Node* degree = spread->is_map() ? spread->find("degree") : nullptr;
  const Node& kind = spread->is_map() ? spread->at("kind") : *spread;
  if (kind.choice({"direct", "gossip"}) == 0) {
    if (degree != nullptr) degree->fail("only gossip has a degree", "Write `kind: gossip`");
    return std::nullopt;
  }
  if (network.model != NetworkModel::route) {
    kind.fail(fmt::format("the model {} cannot gossip", name_of(network.model)),
              "Use the model route, as with --model route");
  }
  return degree != nullptr ? static_cast<int>(degree->integer(2, limits::simgrid_parties))
                           : default_gossip_degree;
}

void write_spread(Node& map, const NetworkSpec& network) {
  if (!network.gossip_degree) return;
  Node spread = Node::map();
  spread.set("kind", Node::scalar("gossip"));
  spread.set("degree", write_number(*network.gossip_degree));
  map.set("spread", std::move(spread));
}

}  // namespace sleepysim::notation
