// Asks SimGrid for the routes of a platform file.
#include "sim/simgrid/xml_program/survey.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <stdexcept>
#include <unordered_map>

#include <fmt/format.h>

#include "sim/simgrid/versions.hpp"

namespace sleepysim {
namespace {

class XmlSurvey {
  using Point = simgrid::kernel::routing::NetPoint;
  using Zone = simgrid::kernel::routing::NetZoneImpl;
  using Links = std::vector<LinkId>;

 public:
  XmlSurvey(const XmlRequest& request, const simgrid::s4u::Engine& engine)
      : request_(request),
        flat_clusters_(request.flat_clusters.begin(), request.flat_clusters.end()),
        named_ends_(request.named_ends.begin(), request.named_ends.end()),
        looped_hosts_(request.looped_hosts.begin(), request.looped_hosts.end()) {
    for (const simgrid::s4u::Link* link : engine.get_all_links()) {
      if (link->get_sharing_policy() != simgrid::s4u::Link::SharingPolicy::SPLITDUPLEX) {
        links_[link->get_impl()].first = link;
      }
    }
    if (engine.get_netzone_root() != nullptr) collect(*engine.get_netzone_root()->get_impl());
  }

  XmlPlatform run() {
    check_size();
    table().groups = static_cast<int>(groups_.size());
    for (const std::vector<SiteId>& group : groups_) attach(group);
    for (int from = 0; from < table().groups; ++from) {
      for (int to = 0; to < table().groups; ++to) add_trunk(from, to);
    }
    if (!platform_.missing.empty()) list_hops();
    return std::move(platform_);
  }

 private:
  RouteTable& table() { return platform_.table; }

  /// In the order of the file.
  void collect(const Zone& zone) {
    std::vector<SiteId> alike;
    for (const Point* point : zone.get_vertices()) {
      if (point->is_router()) routers_.push_back(point);
      if (!point->is_host()) continue;
      const auto site = static_cast<SiteId>(hosts_.size());
      hosts_.push_back(point);
      table().sites.push_back({point->get_name()});
      if (flat_clusters_.contains(zone.get_name()) && !named_ends_.contains(point->get_name())) {
        alike.push_back(site);
      } else {
        groups_.push_back({site});
      }
    }
    // It takes three hosts to tell their own links from those that they share.
    if (alike.size() >= 3) {
      groups_.push_back(alike);
    } else {
      for (const SiteId site : alike) groups_.push_back({site});
    }
    for (const Zone* child : zone.get_children()) collect(*child);
  }

  void check_size() const {
    if (std::ssize(hosts_) <= request_.most_hosts && std::ssize(groups_) <= request_.most_groups)
      return;
    throw std::length_error(
        fmt::format("its {} hosts are past the limit of {}, or {} outside flat clusters",
                    hosts_.size(), request_.most_hosts, request_.most_groups));
  }

  LinkId add_link(Link link) {
    table().links.push_back(std::move(link));
    return static_cast<LinkId>(table().links.size()) - 1;
  }

  /// Empty if SimGrid knows none.
  Links route(const Point* from, const Point* to) {
    any_simgrid::RouteLinks found;
    double latency = 0;
    try {
      if (!any_simgrid::RouteFinder::find(from, to, found, latency)) return {};
    } catch (const std::exception&) {
      return {};
    }
    Links route;
    for (const auto* each : found) {
      auto& [link, id] = links_.at(each);
      if (!id) {
        const bool shared =
            link->get_sharing_policy() != simgrid::s4u::Link::SharingPolicy::FATPIPE;
        id = add_link({link->get_name(), link->get_latency(), link->get_bandwidth(), shared});
      }
      route.push_back(*id);
      latency -= link->get_latency();
    }
    // A Vivaldi zone adds latency that belongs to no link. It goes between the two ends' own links.
    if (latency > 0.5e-9) {
      const LinkId distance = add_link({from->get_name() + " -> " + to->get_name(), latency});
      route.insert(route.begin() + std::ssize(route) / 2, distance);
    }
    return route;
  }

  Links route(SiteId from, SiteId to) { return route(hosts_[from], hosts_[to]); }

  void attach(const std::vector<SiteId>& group) {
    table().attachments.resize(hosts_.size());
    for (const SiteId site : group) {
      table().attachments[site].group = static_cast<int>(&group - groups_.data());
      if (looped_hosts_.contains(hosts_[site]->get_name()))
        table().attachments[site].loop = route(site, site);
    }
    if (group.size() == 1) return;
    const Links base = route(group[0], group[1]);
    const Links other_sender = route(group[2], group[1]);
    const Links other_recipient = route(group[0], group[2]);
    const auto up =
        base.rend() -
        std::mismatch(base.rbegin(), base.rend(), other_sender.rbegin(), other_sender.rend()).first;
    const auto down = base.end() - std::ranges::mismatch(base, other_recipient).in1;
    for (const SiteId site : group) {
      const SiteId peer = group[site == group[0] ? 1 : 0];
      const Links out = route(site, peer);
      const Links back = route(peer, site);
      table().attachments[site].up.assign(out.begin(), out.begin() + up);
      table().attachments[site].down.assign(back.end() - down, back.end());
    }
  }

  void add_trunk(int from_group, int to_group) {
    const SiteId from = groups_[from_group].front();
    const SiteId to = groups_[to_group].back();
    Links trunk = from == to ? Links{} : route(from, to);
    if (!trunk.empty()) {
      trunk.resize(trunk.size() - table().attachments[to].down.size());
      trunk.erase(trunk.begin(), trunk.begin() + std::ssize(table().attachments[from].up));
    } else if (from != to) {
      platform_.missing.push_back({from_group, to_group});
    }
    table().trunks.push_back(std::move(trunk));
  }

  void list_hops() {
    std::vector<const Point*> points;
    points.reserve(groups_.size() + routers_.size());
    for (const std::vector<SiteId>& group : groups_) {
      points.push_back(group.size() == 1 ? hosts_[group[0]] : nullptr);
    }
    std::ranges::copy_if(routers_, std::back_inserter(points), [&](const Point* router) {
      return named_ends_.contains(router->get_name());
    });
    const int groups = table().groups;
    platform_.routers = static_cast<int>(points.size()) - groups;
    for (int from = 0; from < std::ssize(points); ++from) {
      for (int to = 0; to < std::ssize(points); ++to) {
        if (from == to) continue;
        Links links = from < groups && to < groups ? table().trunks[from * groups + to]
                                                   : route_in_zone(points[from], points[to]);
        if (!links.empty()) platform_.hops.push_back({from, to, std::move(links)});
      }
    }
  }

  Links route_in_zone(const Point* from, const Point* to) {
    const bool together =
        from != nullptr && to != nullptr && from->get_englobing_zone() == to->get_englobing_zone();
    return together ? route(from, to) : Links{};
  }

  const XmlRequest& request_;
  std::set<std::string> flat_clusters_;
  std::set<std::string> named_ends_;
  std::set<std::string> looped_hosts_;
  std::unordered_map<const void*, std::pair<const simgrid::s4u::Link*, std::optional<LinkId>>>
      links_;
  std::vector<const Point*> hosts_;
  std::vector<const Point*> routers_;
  std::vector<std::vector<SiteId>> groups_;
  XmlPlatform platform_;
};

}  // namespace

XmlPlatform survey_simgrid_xml(const XmlRequest& request, const std::string& path) {
  std::array<std::string, 4> words = {"sleepysim", "--log=root.thres:error", "--log=root.fmt:%m%n",
                                      "--log=no_loc"};
  std::array<char*, words.size() + 1> arguments{};
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  int count = words.size();
  // Never destroyed, since the process ends at once.
  static auto* const engine = new simgrid::s4u::Engine(&count, arguments.data());
  engine->load_platform(path);
  engine->seal_platform();
  return XmlSurvey(request, *engine).run();
}

}  // namespace sleepysim
