// Which site each party sits at.
#include <algorithm>
#include <numeric>
#include <queue>

#include <fmt/format.h>

#include "platforms/import/yaml_platform.hpp"
#include "platforms/platform.hpp"
#include "platforms/site_index.hpp"

namespace sleepysim {
namespace {

using platforms::SiteIndex;

enum class Spread { even, weighted, random };

Spread read_spread(const Node& kind) {
  return static_cast<Spread>(kind.choice({"even", "weighted", "random"}));
}

std::vector<SiteId> read_site_list(const Node& names, const SiteIndex& index) {
  if (!names.is_list()) return {index.find(names)};
  if (names.items().empty()) names.fail("the list of sites is empty", "Name at least one");
  std::vector<SiteId> sites;
  for (const Node& name : names.items()) sites.push_back(index.find(name));
  return sites;
}

/// Fewer parties than sites are spaced over the whole list, whose neighbours are often near.
std::vector<SiteId> spread_evenly(const std::vector<SiteId>& sites, int parties) {
  const auto count = std::ssize(sites);
  std::vector<SiteId> site_of(parties);
  for (PartyId party = 0; party < parties; ++party) {
    site_of[party] = sites[parties < count ? party * count / parties : party % count];
  }
  return site_of;
}

/// Sainte-Lague's method, party by party, so that any run of ids is spread by weight too.
std::vector<SiteId> spread_by_weight(const std::vector<double>& weights, int parties) {
  std::priority_queue<std::pair<double, int>> claims;
  for (SiteId site = 0; site < std::ssize(weights); ++site) claims.emplace(weights[site], -site);
  std::vector<int> placed(weights.size());
  std::vector<SiteId> site_of(parties);
  for (SiteId& site : site_of) {
    site = -claims.top().second;
    claims.pop();
    claims.emplace(weights[site] / (2 * ++placed[site] + 1), -site);
  }
  return site_of;
}

std::vector<SiteId> spread_at_random(const std::vector<SiteId>& sites,
                                     const PlacementContext& context) {
  Random random(context.seed, "placement");
  std::vector<SiteId> site_of(context.parties);
  for (SiteId& site : site_of) site = sites[random.below(static_cast<int>(sites.size()))];
  return site_of;
}

std::vector<double> site_weights(const Node& spec, const std::vector<SiteId>& sites,
                                 const Topology& topology, const SiteIndex& index) {
  std::vector<double> weights(topology.sites().size());
  if (const Node* given = spec.find("weights")) {
    for (const Node::Entry& entry : given->entries()) {
      weights[index.find(entry.key)] = platforms::read_weight(entry.value);
    }
  } else {
    for (const SiteId site : sites) weights[site] = topology.sites()[site].weight;
  }
  if (*std::max_element(weights.begin(), weights.end()) == 0) {
    spec.fail("every site has weight 0", "Give at least one a positive weight");
  }
  return weights;
}

std::vector<SiteId> spread_all(const Node& spec, const Topology& topology, const SiteIndex& index,
                               const PlacementContext& context) {
  const Node* weights = spec.find("weights");
  const Node* kind = spec.find("kind");
  const Node* listed = spec.find("sites");
  Spread spread = weights != nullptr ? Spread::weighted : Spread::even;
  if (kind != nullptr) spread = read_spread(*kind);
  if (weights != nullptr && (spread != Spread::weighted || listed != nullptr)) {
    weights->fail("`weights` already says which sites are used, and how",
                  "Leave out `sites` and `kind`");
  }
  std::vector<SiteId> sites(topology.sites().size());
  std::iota(sites.begin(), sites.end(), 0);
  if (listed != nullptr) sites = read_site_list(*listed, index);
  if (spread == Spread::even) return spread_evenly(sites, context.parties);
  if (spread == Spread::random) return spread_at_random(sites, context);
  return spread_by_weight(site_weights(spec, sites, topology, index), context.parties);
}

void place_in_turn(const PartySet& parties, const std::vector<SiteId>& sites,
                   std::vector<SiteId>& site_of) {
  std::size_t turn = 0;
  for (const PartyId party : parties) site_of[party] = sites[turn++ % sites.size()];
}

void place_listed(const Node& listed, const SiteIndex& index, const PlacementContext& context,
                  std::vector<SiteId>& site_of) {
  PartySet placed;
  for (const Node::Entry& entry : listed.entries()) {
    const PartySet parties = context.read_parties(entry.value);
    if (const PartySet twice = parties & placed; !twice.empty()) {
      entry.value.fail(fmt::format("parties are placed twice: {}", twice.text()),
                       "Give each party one site");
    }
    placed |= parties;
    place_in_turn(parties, {index.find(entry.key)}, site_of);
  }
}

Node placement_as_map(const Node& spec) {
  if (spec.is_map()) return spec;
  Node map = Node::map(spec.place());
  if (spec.is_scalar()) map.set("kind", spec);
  if (spec.is_list()) map.set("sites", spec);
  return map;
}

}  // namespace

std::vector<SiteId> place_parties(const Node& spec, const Topology& topology,
                                  const PlacementContext& context) {
  const Node map = placement_as_map(spec);
  map.allow_only({"kind", "sites", "weights", "corrupt", "parties", "leader"});
  const SiteIndex index(topology.sites());
  std::vector<SiteId> site_of = spread_all(map, topology, index, context);
  if (const Node* corrupt = map.find("corrupt")) {
    place_in_turn(context.corrupt, read_site_list(*corrupt, index), site_of);
  }
  if (const Node* listed = map.find("parties")) place_listed(*listed, index, context, site_of);
  if (const Node* leader = map.find("leader")) site_of[context.leader] = index.find(*leader);
  return site_of;
}

}  // namespace sleepysim
