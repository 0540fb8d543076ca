// Has SimGrid read a platform file in a program of its own, xml_program/. SimGrid aborts on a bad
// platform, and a process has only one engine, which may be in use. This header needs none of
// SimGrid's.
#pragma once

#include <string>
#include <vector>

#include "sim/simgrid/xml_routes.hpp"
#include "support/input_error.hpp"

namespace sleepysim {

struct XmlRequest {
  /// SimGrid obeys all of it, so it must name no other file and no plugin.
  std::string text;
  /// The zones whose hosts are alike, except for the `named_ends` of routes.
  std::vector<std::string> flat_clusters;
  std::vector<std::string> named_ends;
  /// The hosts with a declared route to themselves.
  std::vector<std::string> looped_hosts;
  int most_hosts = 0;
  int most_groups = 0;
};

struct XmlPlatform {
  /// Between groups of hosts and routers. The routers are numbered after the groups.
  struct Hop {
    int from = 0;
    int to = 0;
    std::vector<LinkId> links{};
  };

  RouteTable table;
  /// The trunks for which SimGrid has no route, or one with neither links nor latency.
  std::vector<Hop> missing;
  /// If any are missing, the routes that exist.
  std::vector<Hop> hops;
  int routers = 0;
};

/// Throws InputError with SimGrid's reason, or when it runs out of time or memory.
XmlPlatform read_simgrid_xml(const XmlRequest& request, const Place& place);

}  // namespace sleepysim
