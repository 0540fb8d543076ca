// Every difference between SimGrid 3.30 and 4.1. No other file asks for the version.
#pragma once

#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <unordered_set>
#include <vector>

#include <simgrid/kernel/routing/NetPoint.hpp>
#include <simgrid/kernel/routing/NetZoneImpl.hpp>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Comm.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <simgrid/s4u/Link.hpp>
#include <simgrid/s4u/NetZone.hpp>

// It needs the headers above.
#include <simgrid/version.h>

#if SIMGRID_VERSION >= 33500
#include <simgrid/Exception.hpp>
#include <simgrid/s4u/ActivitySet.hpp>
#endif

#if __has_include(<simgrid/simcall.hpp>)
#include <simgrid/simcall.hpp>
#else
#include <simgrid/simix.hpp>
#endif

#define SLEEPYSIM_QUOTE(text) #text
#define SLEEPYSIM_SYMBOL(prefix, name) SLEEPYSIM_QUOTE(prefix) name

// SimGrid's clock, which every version exports but none has a call to set.
#if SIMGRID_VERSION >= 33200
extern double simgrid_engine_clock asm(SLEEPYSIM_SYMBOL(__USER_LABEL_PREFIX__,
                                                        "_ZN7simgrid6kernel10EngineImpl4now_E"));
#else
extern double simgrid_engine_clock asm(SLEEPYSIM_SYMBOL(__USER_LABEL_PREFIX__, "NOW"));
#endif

namespace sleepysim::any_simgrid {

namespace routing = simgrid::kernel::routing;
namespace s4u = simgrid::s4u;

using RouteLinks = std::vector<simgrid::kernel::resource::StandardLinkImpl*>;

#if SIMGRID_VERSION >= 33400
inline constexpr const char* solver_precision_option = "precision/work-amount";
inline constexpr const char* timing_precision_option = "precision/timing";
#else
inline constexpr const char* solver_precision_option = "maxmin/precision";
inline constexpr const char* timing_precision_option = "surf/precision";
#endif

inline void reset_clock() {
  simgrid_engine_clock = 0;
}

/// The first zone of a process, in which every host has one link up and one down.
inline s4u::NetZone* first_star_zone(const std::string& name) {
#if SIMGRID_VERSION >= 40000
  return s4u::Engine::get_instance()->get_netzone_root()->add_netzone_star(name);
#else
  return s4u::create_star_zone(name);
#endif
}

inline s4u::Host* add_host(routing::NetZoneImpl& zone, const std::string& name) {
#if SIMGRID_VERSION >= 40000
  return zone.add_host(name, {1.0})->seal();
#else
  return zone.create_host(name, {1.0})->seal();
#endif
}

inline s4u::Link* add_link(routing::NetZoneImpl& zone, const std::string& name) {
#if SIMGRID_VERSION >= 40000
  return zone.add_link(name, {1.0})->seal();
#else
  return zone.create_link(name, {1.0})->seal();
#endif
}

/// Joins a host to the centre of its star zone by a full-duplex link.
inline void add_spoke(s4u::NetZone& star, s4u::Host& host, double bytes_per_second,
                      double latency_seconds) {
#if SIMGRID_VERSION >= 40000
  s4u::Link* link = star.add_split_duplex_link(host.get_name(), bytes_per_second);
#else
  s4u::Link* link = star.create_split_duplex_link(host.get_name(), bytes_per_second);
#endif
  link->set_latency(latency_seconds)->seal();
  star.get_impl()->add_route(host.get_netpoint(), nullptr, nullptr, nullptr,
                             {{link, s4u::LinkInRoute::Direction::UP}}, true);
}

inline s4u::ActorPtr start_actor(const std::string& name, s4u::Host* host,
                                 const std::function<void()>& code) {
#if SIMGRID_VERSION >= 40100
  return host->add_actor(name, code);
#elif SIMGRID_VERSION >= 40000
  return s4u::Engine::get_instance()->add_actor(name, host, code);
#else
  return s4u::Actor::create(name, host, code);
#endif
}

/// Waits until one of them is over, and returns false if that takes longer than `seconds`. A
/// negative time sets no limit.
inline bool wait_for_any(const std::vector<s4u::CommPtr>& communications, double seconds) {
#if SIMGRID_VERSION >= 33500
  s4u::ActivitySet set;
  for (const s4u::CommPtr& communication : communications) set.push(communication);
  try {
    set.wait_any_for(seconds);
    return true;
  } catch (const simgrid::TimeoutException&) {
    return false;
  }
#else
  return s4u::Comm::wait_any_for(communications, seconds) >= 0;
#endif
}

/// Has the kernel do the work, while the calling actor waits.
inline void run_in_kernel(const std::function<void()>& work) {
#if SIMGRID_VERSION >= 33100
  simgrid::kernel::actor::simcall_answered(work);
#else
  simgrid::kernel::actor::simcall(work);
#endif
}

/// Events closer than this are taken together.
inline void set_event_precision(double seconds) {
  s4u::Engine::set_config(timing_precision_option, seconds);
}

/// Multiplies the latency of the communications that start from now on.
inline void set_latency_factor(double factor) {
#if SIMGRID_VERSION >= 33400
  // The option is now text that is read only once, and setting it rules out the callback.
  static double current = 1;
  [[maybe_unused]] static const bool installed = [] {
    s4u::Engine::get_instance()->get_netzone_root()->set_latency_factor_cb(
        [](const auto&... /*communication*/) { return current; });
    return true;
  }();
  current = factor;
#else
  s4u::Engine::set_config("network/latency-factor", factor);
#endif
}

/// A zone of our own, for which only `get_local_route` is left to define.
class CustomZone : public routing::NetZoneImpl {
 protected:
  using NetZoneImpl::NetZoneImpl;

#if SIMGRID_VERSION < 33200
 private:
  void get_graph(const s_xbt_graph_t* /*graph*/,
                 std::map<std::string, xbt_node_t, std::less<>>* /*nodes*/,
                 std::map<std::string, xbt_edge_t, std::less<>>* /*edges*/) override {}
#endif
};

/// Joins the routes that SimGrid's zones give, gateway to gateway. Left to do that itself, it
/// aborts on a missing route in 3.30, 3.31 and 4.1, and 4.1 crashes on a gateway inside a nested
/// zone.
class RouteFinder : routing::NetZoneImpl {
 public:
  using Point = const routing::NetPoint*;

  /// Appends to `links` and adds to `latency`. With no route, it returns false or throws.
  static bool find(Point from, Point to, RouteLinks& links, double& latency) {
    if (from->get_englobing_zone() == to->get_englobing_zone()) {
      get_global_route(from, to, links, &latency);
      return true;
    }
    const auto [source, target] = siblings_holding(from, to);
    // Both calls are protected, and naming them through this class opens them.
    NetZoneImpl* zone = source->get_englobing_zone();
    std::unordered_set<NetZoneImpl*> crossed;
    if ((zone->*&RouteFinder::get_bypass_route)(from, to, links, &latency, crossed)) return true;
    routing::Route between;
    (zone->*&RouteFinder::get_local_route)(source, target, &between, &latency);
    const Point exit = source == from ? from : between.gw_src_;
    const Point entry = target == to ? to : between.gw_dst_;
    if (exit == nullptr || entry == nullptr) return false;
    if (exit != from && !find(from, exit, links, latency)) return false;
    links.insert(links.end(), between.link_list_.begin(), between.link_list_.end());
    return entry == to || find(entry, to, links, latency);
  }

 private:
  /// The two members of one zone that are, or hold, these points.
  static std::pair<Point, Point> siblings_holding(Point from, Point to) {
    const auto parent = [](Point point) { return point->get_englobing_zone()->get_netpoint(); };
    for (Point source = from; source->get_englobing_zone() != nullptr; source = parent(source)) {
      for (Point target = to; target->get_englobing_zone() != nullptr; target = parent(target)) {
        if (source->get_englobing_zone() == target->get_englobing_zone()) return {source, target};
      }
    }
    throw std::invalid_argument("no zone holds both ends");
  }
};

}  // namespace sleepysim::any_simgrid
