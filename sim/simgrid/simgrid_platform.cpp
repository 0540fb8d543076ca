#include "sim/simgrid/simgrid_platform.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "sim/network/link_faults.hpp"
#include "sim/network/nanoseconds.hpp"
#include "sim/network/route_listing.hpp"
#include "sim/simgrid/process_engine.hpp"
#include "sim/simgrid/versions.hpp"

namespace sleepysim {

namespace routing = simgrid::kernel::routing;
namespace s4u = simgrid::s4u;

namespace {

/// For a link that only a fault limits.
constexpr double unlimited_bytes_per_second = 1e14;
/// Jitter alone keeps a stated latency under this.
constexpr double greatest_stated_latency = 4e6;
/// Without any latency, SimGrid would no longer share a link by the routes' latencies.
constexpr double vanishing_latency_factor = 1e-18;

}  // namespace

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

  if (!deployment_.link_faults) return;
  const std::vector<Link>& all = deployment_.topology->links();
  site_links_.resize(all.size());
  for (const auto& [id, steps] : deployment_.link_faults->bandwidths) {
    double highest = 0;
    for (const BandwidthStep& step : steps) {
      highest = std::max(highest, step.bytes_per_second.value_or(unlimited_bytes_per_second));
    }
    site_links_[id] = borrow_link(highest, all[id].shared);
    link_ids_[site_links_[id]] = id;
    changing_[id] = {site_links_[id], highest, highest};
  }
}

void SimGridPlatform::follow_link_faults() {
  if (changing_.empty()) return;
  set_bandwidths(0);
  any_simgrid::start_actor("link faults", party_host(0), [this] {
    s4u::Actor::self()->daemonize();
    for (Time now = next_link_change(deployment_, 0); now != never;
         now = next_link_change(deployment_, now)) {
      s4u::this_actor::sleep_until(seconds_of(now));
      set_bandwidths(now);
    }
  });
}

void SimGridPlatform::set_bandwidths(Time now) {
  for (auto& [id, changing] : changing_) {
    const std::vector<BandwidthStep>& steps = deployment_.link_faults->bandwidths.at(id);
    const auto step = std::ranges::upper_bound(steps, now, {}, &BandwidthStep::from) - 1;
    changing.current = step->bytes_per_second.value_or(unlimited_bytes_per_second);
    changing.link->set_bandwidth(changing.current);
  }
  has_raised_bandwidths_ = false;
}

SimGridPlatform::Departure SimGridPlatform::departure(int burst, Time now) {
  if (now < latest_from_ || now >= latest_until_) {
    latest_topology_ = topology_at(deployment_, now);
    latest_from_ = now;
    latest_until_ = next_link_change(deployment_, now);
  }
  return {burst, latest_topology_};
}

double SimGridPlatform::latency_seconds(PartyId sender, PartyId recipient,
                                        const Departure& departure) const {
  const SiteId from = deployment_.site_of[sender];
  const SiteId to = deployment_.site_of[recipient];
  return party_latency_seconds(*departure.topology, from, to) *
         jitter_factor(deployment_, departure.burst, from, to);
}

void SimGridPlatform::set_departure(PartyId sender, const Departure& departure) {
  access_[sender].departure = departure;
}

void SimGridPlatform::communications_started() {
  if (!std::exchange(has_raised_bandwidths_, false)) return;
  for (const auto& [id, changing] : changing_) changing.link->set_bandwidth(changing.current);
}

void SimGridPlatform::skip_latencies(bool skip) {
  skips_latencies_ = skip;
  any_simgrid::set_latency_factor(skip ? vanishing_latency_factor : latency_factor_);
}

double SimGridPlatform::route(int from_host, int to_host, Links& links) {
  route_.clear();
  if (from_host < site_count_) {
    append_site_links(*deployment_.topology, from_host, to_host);
    for (const s4u::Link* link : route_) links.push_back(link->get_impl());
    return party_latency_seconds(*deployment_.topology, from_host, to_host);
  }
  const PartyId sender = from_host - site_count_;
  const PartyId recipient = to_host - site_count_;
  const Departure& departure = access_[sender].departure;
  route_.push_back(access_[sender].uplink);
  append_site_links(*departure.topology, deployment_.site_of[sender],
                    deployment_.site_of[recipient]);
  route_.push_back(access_[recipient].downlink);
  for (const s4u::Link* link : route_) links.push_back(link->get_impl());
  if (skips_latencies_) just_loaded_.insert(just_loaded_.end(), route_.begin(), route_.end());

  // SimGrid caps a communication for good at the bandwidth that its route has when it starts.
  if (!changing_.empty() && !std::exchange(has_raised_bandwidths_, true)) {
    for (const auto& [id, changing] : changing_) changing.link->set_bandwidth(changing.highest);
  }
  return stated_latency(latency_seconds(sender, recipient, departure));
}

double SimGridPlatform::stated_latency(double seconds) const {
  const double stated = std::max(seconds, least_latency_seconds_) / latency_factor_;
  if (!deployment_.link_faults) return stated;
  // A fault's latency may be any size, so the factor makes up the rest. SimGrid reads it next.
  const double kept = std::min(stated, greatest_stated_latency);
  if (!skips_latencies_) any_simgrid::set_latency_factor(latency_factor_ * (stated / kept));
  return kept;
}

void SimGridPlatform::append_site_links(const Topology& topology, SiteId from, SiteId to) {
  const std::vector<Link>& all = deployment_.topology->links();
  site_links_.resize(all.size());
  for (const LinkId id : topology.route(from, to)) {
    const std::optional<double>& bandwidth = all[id].bytes_per_second;
    if (site_links_[id] == nullptr && bandwidth) {
      site_links_[id] = borrow_link(*bandwidth, all[id].shared);
      link_ids_[site_links_[id]] = id;
    }
    if (site_links_[id] != nullptr) route_.push_back(site_links_[id]);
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
  std::vector<s4u::Link*> found;
  const auto ask_simgrid = [&](SiteId from, SiteId to, std::vector<LinkId>& links) {
    double latency = 0;
    found.clear();
    site_host(from)->route_to(site_host(to), found, &latency);
    for (const s4u::Link* link : found) links.push_back(link_ids_.at(link));
    return latency;
  };
  return list_routes(*deployment_.topology, std::move(sites), ask_simgrid);
}

// When two communications of one sender start together, SimGrid takes only the first one's
// links for changed, and lets the second exceed the bandwidth of its own. Setting a link's
// bandwidth marks it as changed.
void SimGridPlatform::refresh_links() {
  if (access_.empty()) return;
  for (s4u::Link* link : skips_latencies_ ? just_loaded_ : borrowed_) {
    link->set_bandwidth(link->get_bandwidth());
  }
  just_loaded_.clear();
}

}  // namespace sleepysim
