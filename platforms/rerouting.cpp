#include "platforms/rerouting.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <queue>
#include <utility>

#include "platforms/topology/topologies.hpp"

namespace sleepysim {
namespace {

bool is_link_down(const LinkChanges& changes, LinkId link) {
  const auto found = changes.find(link);
  return found != changes.end() && found->second.down;
}

bool has_broken_link(const LinkChanges& changes, const std::vector<LinkId>& route) {
  return std::ranges::any_of(route, [&](LinkId link) { return is_link_down(changes, link); });
}

/// What is left of a graph, with an edge for each link.
struct GraphLeft {
  platforms::Graph graph;
  /// For each edge, its link in the whole graph.
  std::vector<LinkId> links{};
};

GraphLeft graph_left(const platforms::Graph& whole, const LinkChanges& changes) {
  GraphLeft left{{whole.nodes, whole.sites, {}}};
  LinkId link = 0;
  for (platforms::Edge edge : whole.edges) {
    const int directions = edge.one_way || edge.from == edge.to ? 1 : 2;
    edge.one_way = true;
    for (int direction = 0; direction < directions; ++direction, ++link) {
      if (edge.from == edge.to || !is_link_down(changes, link)) {
        platforms::Edge& kept = left.graph.edges.emplace_back(edge);
        const auto change = changes.find(link);
        if (change != changes.end()) kept.latency = change->second.latency.value_or(edge.latency);
        left.links.push_back(link);
      }
      std::swap(edge.from, edge.to);
    }
  }
  return left;
}

/// Those of `others` to which a chain of `joins` leads from `start`, and `start` itself.
std::vector<SiteId> sites_reached(SiteId start, std::vector<SiteId> others,
                                  const std::function<bool(SiteId, SiteId)>& joins) {
  std::erase(others, start);
  std::vector<SiteId> reached{start};
  for (std::size_t next = 0; next < reached.size() && !others.empty(); ++next) {
    const SiteId from = reached[next];
    const auto joined =
        std::partition(others.begin(), others.end(), [&](SiteId to) { return !joins(from, to); });
    reached.insert(reached.end(), joined, others.end());
    others.erase(joined, others.end());
  }
  return reached;
}

/// Listed routes would make a graph of millions of edges, of which this looks at few.
std::vector<int> groups_of_listed(const Topology& topology, const LinkChanges& changes) {
  const auto leads_to = [&](SiteId from, SiteId to) {
    return !has_broken_link(changes, topology.route(from, to));
  };
  const auto comes_from = [&](SiteId to, SiteId from) { return leads_to(from, to); };
  std::vector<int> groups(topology.sites().size(), -1);
  std::vector<SiteId> open(groups.size());
  std::iota(open.begin(), open.end(), 0);
  while (!open.empty()) {
    const SiteId first = open.front();
    for (const SiteId site :
         sites_reached(first, sites_reached(first, open, leads_to), comes_from)) {
      groups[site] = first;
    }
    std::erase_if(open, [&](SiteId site) { return groups[site] >= 0; });
  }
  return groups;
}

/// The platform's sites and links, with the changes laid over them.
class ChangedTopology : public Topology {
 public:
  ChangedTopology(const Platform& platform, const LinkChanges& changes)
      : usual_(platform.topology),
        links_(usual_->links()),
        groups_(connected_groups(platform, changes)) {
    for (const auto& [id, change] : changes) {
      Link& link = links_[id];
      if (change.latency) link.latency_seconds = platforms::to_seconds(*change.latency);
      if (change.bytes_per_second) link.bytes_per_second = change.bytes_per_second;
      if (change.loss) link.loss = *change.loss;
    }
  }

  const std::vector<Site>& sites() const final { return usual_->sites(); }
  const std::vector<Link>& links() const final { return links_; }

 protected:
  const Topology& usual() const { return *usual_; }
  bool are_connected(SiteId from, SiteId to) const { return groups_[from] == groups_[to]; }

  Time latency_of(const std::vector<LinkId>& route) const {
    Time total = 0;
    for (const LinkId link : route)
      total += platforms::to_nanoseconds(links_[link].latency_seconds);
    return total;
  }

 private:
  std::shared_ptr<const Topology> usual_;
  std::vector<Link> links_;
  std::vector<int> groups_;
};

class ReroutedGraph final : public ChangedTopology {
 public:
  ReroutedGraph(const Platform& platform, const LinkChanges& changes, GraphLeft left)
      : ChangedTopology(platform, changes),
        routed_(platforms::make_topology(left.graph)),
        usual_link_(std::move(left.links)) {}

  std::vector<LinkId> route(SiteId from, SiteId to) const override {
    if (!are_connected(from, to)) return usual().route(from, to);
    std::vector<LinkId> links = routed_->route(from, to);
    for (LinkId& link : links) link = usual_link_[link];
    return links;
  }

  double latency_seconds(SiteId from, SiteId to) const override {
    return are_connected(from, to) ? routed_->latency_seconds(from, to)
                                   : platforms::to_seconds(latency_of(route(from, to)));
  }

 private:
  std::shared_ptr<const Topology> routed_;
  std::vector<LinkId> usual_link_;
};

class ReroutedList final : public ChangedTopology {
 public:
  ReroutedList(const Platform& platform, const LinkChanges& changes)
      : ChangedTopology(platform, changes), changes_(changes) {}

  std::vector<LinkId> route(SiteId from, SiteId to) const override {
    std::vector<LinkId> listed = usual().route(from, to);
    if (from == to || !are_connected(from, to) || !has_broken_link(changes_, listed)) return listed;
    std::vector<SiteId>& before = detours_[from];
    if (before.empty()) before = find_detours(from);
    const SiteId last_stop = before[to];
    std::vector<LinkId> links = route(from, last_stop);
    for (const LinkId link : usual().route(last_stop, to)) links.push_back(link);
    return links;
  }

  double latency_seconds(SiteId from, SiteId to) const override {
    return platforms::to_seconds(latency_of(route(from, to)));
  }

 private:
  /// The last stop on the way to each site whose route is broken. It is Dijkstra's search, in which
  /// only those sites can come nearer.
  std::vector<SiteId> find_detours(SiteId from) const {
    using Stop = std::pair<Time, SiteId>;
    std::priority_queue<Stop, std::vector<Stop>, std::greater<>> stops;
    std::map<SiteId, Time> broken;
    for (SiteId site = 0; site < std::ssize(sites()); ++site) {
      if (site == from || !are_connected(from, site)) continue;
      const std::vector<LinkId> listed = usual().route(from, site);
      if (has_broken_link(changes_, listed)) {
        broken[site] = never;
      } else {
        stops.emplace(latency_of(listed), site);
      }
    }
    std::vector<SiteId> before(sites().size(), from);
    while (!stops.empty() && !broken.empty()) {
      const auto [so_far, stop] = stops.top();
      stops.pop();
      broken.erase(stop);
      for (auto& [site, least] : broken) {
        const std::vector<LinkId> onward = usual().route(stop, site);
        const Time latency = so_far + latency_of(onward);
        if (latency >= least || has_broken_link(changes_, onward)) continue;
        least = latency;
        before[site] = stop;
        stops.emplace(latency, site);
      }
    }
    return before;
  }

  LinkChanges changes_;
  /// By sender, once it needs one.
  mutable std::map<SiteId, std::vector<SiteId>> detours_;
};

}  // namespace

std::vector<int> connected_groups(const Platform& platform, const LinkChanges& changes) {
  const std::size_t sites = platform.topology->sites().size();
  if (std::ranges::none_of(changes, [](const auto& change) { return change.second.down; })) {
    return std::vector<int>(sites);
  }
  const auto* graph = std::get_if<platforms::Graph>(&platform.definition->network);
  if (graph == nullptr) return groups_of_listed(*platform.topology, changes);
  std::vector<int> groups = platforms::strong_components(graph_left(*graph, changes).graph);
  groups.resize(sites);
  return groups;
}

std::shared_ptr<const Topology> rerouted_topology(const Platform& platform,
                                                  const LinkChanges& changes) {
  if (const auto* graph = std::get_if<platforms::Graph>(&platform.definition->network)) {
    return std::make_shared<ReroutedGraph>(platform, changes, graph_left(*graph, changes));
  }
  return std::make_shared<ReroutedList>(platform, changes);
}

}  // namespace sleepysim
