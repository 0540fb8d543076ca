#include "sim/simgrid/simgrid_platform.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <tuple>

#include "sim/simgrid/process_engine.hpp"
#include "sim/simgrid/versions.hpp"

namespace sleepysim {

namespace routing = simgrid::kernel::routing;
namespace s4u = simgrid::s4u;

/// Stands beside the sealed root zone and shares its models. It asks the current SimGridPlatform
/// for each route, so it holds no table of them.
class SimGridPlatform::Zone final : public any_simgrid::CustomZone {
 public:
  explicit Zone(const routing::NetZoneImpl& root) : CustomZone("deployment") {
    set_network_model(root.get_network_model());
    set_cpu_pm_model(root.get_cpu_pm_model());
    set_host_model(root.get_host_model());
    s4u::Engine::on_time_advance_cb([this](double /*elapsed*/) {
      if (user_ != nullptr) user_->refresh_links();
    });
  }

  void acquire(SimGridPlatform* user) {
    if (user_ != nullptr) throw std::logic_error("two SimGrid platforms at once");
    user_ = user;
  }
  void release() { user_ = nullptr; }

  /// A host's number is also its NetPoint's id.
  s4u::Host* host(std::size_t number) {
    while (host_pool_.size() <= number) {
      const std::string name = "host " + std::to_string(host_pool_.size());
      host_pool_.push_back(any_simgrid::add_host(*this, name));
    }
    return host_pool_[number];
  }

  s4u::Link* link(std::size_t number) {
    while (link_pool_.size() <= number) {
      const std::string name = "link " + std::to_string(link_pool_.size());
      link_pool_.push_back(any_simgrid::add_link(*this, name));
    }
    return link_pool_[number];
  }

 private:
  void get_local_route(const routing::NetPoint* from, const routing::NetPoint* to,
                       routing::Route* into, double* latency) override {
    const double seconds =
        user_->route(static_cast<int>(from->id()), static_cast<int>(to->id()), into->link_list_);
    if (latency != nullptr) *latency += seconds;
  }

  SimGridPlatform* user_ = nullptr;
  std::vector<s4u::Host*> host_pool_;
  std::vector<s4u::Link*> link_pool_;
};

SimGridPlatform::Zone& SimGridPlatform::zone() {
  static Zone* const zone = new Zone(*process_engine().get_netzone_root()->get_impl());
  return *zone;
}

SimGridPlatform::SimGridPlatform(const Deployment& deployment)
    : deployment_(deployment), site_count_(static_cast<int>(deployment.topology->sites().size())) {
  zone().acquire(this);
}

SimGridPlatform::~SimGridPlatform() {
  if (!access_.empty()) any_simgrid::set_latency_factor(1.0);
  zone().release();
}

s4u::Host* SimGridPlatform::site_host(SiteId site) const {
  return zone().host(site);
}

s4u::Host* SimGridPlatform::party_host(PartyId party) const {
  return zone().host(site_count_ + party);
}

std::shared_ptr<const SiteRoutes> SimGridPlatform::site_routes() {
  // Holding the topology keeps its address from being used again.
  static std::shared_ptr<const Topology> topology;
  static std::shared_ptr<const SiteRoutes> routes;
  std::vector<SiteId> sites = occupied_sites(deployment_);
  if (topology != deployment_.topology || routes->sites != sites) {
    routes = std::make_shared<SiteRoutes>(read_routes(std::move(sites)));
    topology = deployment_.topology;
  }
  return routes;
}

void SimGridPlatform::attach_parties() {
  for (const SiteId site : deployment_.site_of) {
    access_.push_back({borrow_link(access_bytes_per_second(deployment_, site), true),
                       borrow_link(downlink_bytes_per_second(deployment_, site), true)});
  }
  party_host(static_cast<PartyId>(access_.size()) - 1);

  // CM02 shares a link in inverse proportion to latency, and its solver aborts if those weights are
  // large or far apart. So the zone states latencies from 1e3 to 1e6, and SimGrid scales them back.
  const double longest = std::max(site_routes()->paths.back().latency_seconds, 1e-6);
  least_latency_seconds_ = longest / 1e3;
  latency_factor_ = longest / 1e6;
  any_simgrid::set_latency_factor(latency_factor_);
}

double SimGridPlatform::route(int from_host, int to_host, Links& links) {
  const Topology& topology = *deployment_.topology;
  if (from_host < site_count_) {
    append_site_links(from_host, to_host, links);
    return party_latency_seconds(topology, from_host, to_host);
  }
  const PartyId sender = from_host - site_count_;
  const PartyId recipient = to_host - site_count_;
  const SiteId from = deployment_.site_of[sender];
  const SiteId to = deployment_.site_of[recipient];
  links.push_back(access_[sender].uplink->get_impl());
  append_site_links(from, to, links);
  links.push_back(access_[recipient].downlink->get_impl());
  const double latency = party_latency_seconds(topology, from, to) *
                         jitter_factor(deployment_, access_[sender].burst, from, to);
  return std::max(latency, least_latency_seconds_) / latency_factor_;
}

void SimGridPlatform::append_site_links(SiteId from, SiteId to, Links& links) {
  const std::vector<Link>& all = deployment_.topology->links();
  site_links_.resize(all.size());
  for (const LinkId id : deployment_.topology->route(from, to)) {
    const std::optional<double>& bandwidth = all[id].bytes_per_second;
    if (!bandwidth) continue;
    if (site_links_[id] == nullptr) {
      site_links_[id] = borrow_link(*bandwidth, all[id].shared);
      link_ids_[site_links_[id]] = id;
    }
    links.push_back(site_links_[id]->get_impl());
  }
}

s4u::Link* SimGridPlatform::borrow_link(double bytes_per_second, bool shared) {
  using Policy = s4u::Link::SharingPolicy;
  s4u::Link* link = zone().link(borrowed_.size());
  link->set_bandwidth(bytes_per_second);
  link->set_sharing_policy(shared ? Policy::SHARED : Policy::FATPIPE);
  return borrowed_.emplace_back(link);
}

SiteRoutes SimGridPlatform::read_routes(std::vector<SiteId> sites) {
  const std::vector<Link>& all = deployment_.topology->links();
  SiteRoutes routes{.sites = std::move(sites)};
  std::vector<int> hop_of(all.size(), -1);
  const auto add_link = [&](SiteRoutes::Path& path, const s4u::Link* link) {
    const LinkId id = link_ids_.at(link);
    if (!all[id].shared) {
      path.unshared_seconds_per_byte =
          std::max(path.unshared_seconds_per_byte, 1 / link->get_bandwidth());
      return;
    }
    if (hop_of[id] < 0) {
      hop_of[id] = static_cast<int>(routes.shared_links.size());
      routes.shared_links.push_back(id);
    }
    routes.hops.push_back(hop_of[id]);
    ++path.hop_count;
  };

  const int stations = static_cast<int>(routes.sites.size());
  routes.paths.reserve(routes.sites.size() * routes.sites.size());
  std::vector<s4u::Link*> links;
  for (int from = 0; from < stations; ++from) {
    for (int to = 0; to < stations; ++to) {
      SiteRoutes::Path path{from, to};
      path.first_hop = static_cast<std::uint32_t>(routes.hops.size());
      links.clear();
      site_host(routes.sites[from])
          ->route_to(site_host(routes.sites[to]), links, &path.latency_seconds);
      for (const s4u::Link* link : links) add_link(path, link);
      routes.paths.push_back(path);
    }
  }
  std::sort(routes.paths.begin(), routes.paths.end(), [](const auto& left, const auto& right) {
    return std::tie(left.latency_seconds, left.from, left.to) <
           std::tie(right.latency_seconds, right.from, right.to);
  });
  return routes;
}

// When two communications of one sender start together, SimGrid takes only the first one's
// links for changed, and lets the second exceed the bandwidth of its own. Setting a link's
// bandwidth marks it as changed.
void SimGridPlatform::refresh_links() const {
  if (access_.empty()) return;
  for (s4u::Link* link : borrowed_) link->set_bandwidth(link->get_bandwidth());
}

}  // namespace sleepysim
