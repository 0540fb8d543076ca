// A deployment as a SimGrid platform.
#pragma once

#include <map>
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
  /// Starts an actor that changes the links' bandwidths as their faults say. Call it before each
  /// execution, after `attach_parties`.
  void follow_link_faults();

  /// What fixes a communication's route and latency.
  struct Departure {
    /// For its jitter.
    int burst = 0;
    /// As link faults leave it.
    std::shared_ptr<const Topology> topology{};
  };
  Departure departure(int burst, Time now);
  double latency_seconds(PartyId sender, PartyId recipient, const Departure& departure) const;
  /// It applies to what this party sends next.
  void set_departure(PartyId sender, const Departure& departure);
  /// An actor that has started communications calls this before time passes.
  void communications_started();
  /// While this is set, communications take no latency: their caller has waited for it already.
  void skip_latencies(bool skip);

 private:
  class Zone;
  struct Access {
    simgrid::s4u::Link* uplink;
    simgrid::s4u::Link* downlink;
    Departure departure{};
  };
  /// A link whose bandwidth a fault changes.
  struct ChangingLink {
    simgrid::s4u::Link* link;
    double highest;
    double current;
  };
  using Links = std::vector<simgrid::kernel::resource::StandardLinkImpl*>;

  static Zone& zone();
  /// Appends the links between two hosts, and returns their latency.
  double route(int from_host, int to_host, Links& links);
  void append_site_links(const Topology& topology, SiteId from, SiteId to);
  double stated_latency(double seconds) const;
  void set_bandwidths(Time now);
  simgrid::s4u::Link* borrow_link(double bytes_per_second, bool shared);
  SiteRoutes read_routes(std::vector<SiteId> sites);
  void refresh_links();

  const Deployment& deployment_;
  int site_count_;
  std::vector<simgrid::s4u::Link*> borrowed_;
  /// Indexed by LinkId. Null until a route needs it.
  std::vector<simgrid::s4u::Link*> site_links_;
  std::unordered_map<const simgrid::s4u::Link*, LinkId> link_ids_;
  std::vector<Access> access_;
  double least_latency_seconds_ = 0;
  double latency_factor_ = 1;
  bool skips_latencies_ = false;
  /// The links of the route being asked for.
  std::vector<simgrid::s4u::Link*> route_;
  /// Those of the communications that have started since time last passed, if latencies are
  /// skipped.
  std::vector<simgrid::s4u::Link*> just_loaded_;
  std::map<LinkId, ChangingLink> changing_;
  bool has_raised_bandwidths_ = false;
  /// The topology in the latest departure's stretch of time, which these two bound.
  std::shared_ptr<const Topology> latest_topology_;
  Time latest_from_ = 0;
  Time latest_until_ = 0;
};

}  // namespace sleepysim
