// A deployment as a SimGrid platform.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include <simgrid/forward.h>

#include "sim/network/site_routes.hpp"
#include "sleepysim/basics.hpp"

namespace sleepysim {

/// SimGrid allows one platform in a process and never frees all of a link. So one zone serves every
/// deployment in turn, and lends its hosts and links to the one SimGridPlatform that exists at a
/// time.
class SimGridPlatform {
 public:
  /// `deployment` must outlive it.
  explicit SimGridPlatform(const Deployment& deployment);
  SimGridPlatform(const SimGridPlatform&) = delete;
  SimGridPlatform& operator=(const SimGridPlatform&) = delete;
  ~SimGridPlatform();

  const Deployment& deployment() const { return deployment_; }
  simgrid::s4u::Host* site_host(SiteId site) const;
  /// SimGrid's routes between the hosts of the occupied sites. The latest are kept.
  std::shared_ptr<const SiteRoutes> site_routes();

  /// Gives each party a host behind an uplink and a downlink, ready for communications.
  void attach_parties();
  simgrid::s4u::Host* party_host(PartyId party) const;
  /// The burst whose jitter applies to what this party sends next.
  void set_burst(PartyId sender, int burst) { access_[sender].burst = burst; }

 private:
  class Zone;
  struct Access {
    simgrid::s4u::Link* uplink;
    simgrid::s4u::Link* downlink;
    int burst = 0;
  };
  using Links = std::vector<simgrid::kernel::resource::StandardLinkImpl*>;

  static Zone& zone();
  /// Appends the links between two hosts, and returns their latency.
  double route(int from_host, int to_host, Links& links);
  void append_site_links(SiteId from, SiteId to, Links& links);
  simgrid::s4u::Link* borrow_link(double bytes_per_second, bool shared);
  SiteRoutes read_routes(std::vector<SiteId> sites);
  void refresh_links() const;

  const Deployment& deployment_;
  int site_count_;
  std::vector<simgrid::s4u::Link*> borrowed_;
  /// Indexed by LinkId. Null until a route needs it.
  std::vector<simgrid::s4u::Link*> site_links_;
  std::unordered_map<const simgrid::s4u::Link*, LinkId> link_ids_;
  std::vector<Access> access_;
  double least_latency_seconds_ = 0;
  double latency_factor_ = 1;
};

}  // namespace sleepysim
