// From a scenario's `network.platform` and `network.placement` to a deployment.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "sim/network/topology.hpp"
#include "sleepysim/basics.hpp"
#include "support/node.hpp"

namespace sleepysim {

namespace platforms {
struct PlatformDefinition;
}

struct Platform {
  std::string name;
  std::shared_ptr<const Topology> topology;
  /// Each repair and assumption made on import, counted.
  std::vector<std::string> warnings;
  /// The pairs of sites with a cable between them, for drawing. Empty for a latency matrix.
  std::vector<std::pair<SiteId, SiteId>> cables;
  /// What the topology was made from, for describing and exporting it.
  std::shared_ptr<const platforms::PlatformDefinition> definition{};
};

/// `spec` is a built-in name, a file, or a map with `file` or `generator` and their options.
/// Relative files are looked for in `directory`. Each platform is loaded once in a process.
std::shared_ptr<const Platform> load_platform(const Node& spec,
                                              const std::filesystem::path& directory);

/// A file or generator given by its name alone, as a map to which options can be added.
Node platform_as_map(const Node& name, const std::filesystem::path& directory);

struct PlacementContext {
  int parties = 0;
  PartyId leader = 0;
  PartySet corrupt;
  std::uint64_t seed = 0;
  /// Reads a set of parties as the scenario writes them, groups included.
  std::function<PartySet(const Node&)> read_parties;
};

/// A site for each party. A null `spec` spreads them evenly.
std::vector<SiteId> place_parties(const Node& spec, const Topology& topology,
                                  const PlacementContext& context);

/// The name and summary of each built-in platform and generator.
std::vector<std::pair<std::string, std::string>> list_platforms();

}  // namespace sleepysim
