#include "runner/link_faults.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "platforms/link_names.hpp"
#include "platforms/rerouting.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

LinkFault resolve_link_fault(const LinkFaultSpec& spec, const Platform& platform, bool has_tcp) {
  const std::vector<LinkId> links = links_named(platform, spec.link);
  if (spec.loss && !has_tcp) {
    spec.link.fail("this fault gives a `loss`, but the ideal transport loses nothing",
                   "Add `transport: tcp` to the network, under the model route");
  }
  if (spec.down && spec.link.is_list() &&
      equal_ignoring_case(spec.link.items()[0].text(), spec.link.items()[1].text())) {
    spec.link.fail("the link within a site cannot be down", "Use a partition");
  }
  return {
      spec.from, spec.until, links, {spec.down, spec.latency, spec.bytes_per_second, spec.loss}};
}

/// The parties that still reach each other, in the order of their first members.
std::vector<PartySet> sides_under(const LinkChanges& changes, const Platform& platform,
                                  const Deployment& deployment) {
  const std::vector<int> groups = connected_groups(platform, changes);
  std::map<int, std::size_t> side_of_group;
  std::vector<PartySet> sides;
  for (PartyId party = 0; party < std::ssize(deployment.site_of); ++party) {
    const auto [entry, is_new] =
        side_of_group.try_emplace(groups[deployment.site_of[party]], sides.size());
    if (is_new) sides.emplace_back();
    sides[entry->second].insert(party);
  }
  return sides;
}

std::vector<Partition> partitions_caused(const LinkFaults& faults, const Platform& platform,
                                         const Deployment& deployment) {
  std::vector<Partition> partitions;
  for (const Stretch& stretch : faults.stretches) {
    std::vector<PartySet> sides = sides_under(stretch.changes, platform, deployment);
    if (sides.size() < 2) continue;
    if (!partitions.empty() && partitions.back().until == stretch.from &&
        partitions.back().sides == sides) {
      partitions.back().until = stretch.until;
    } else {
      partitions.push_back({stretch.from, stretch.until, std::move(sides)});
    }
  }
  return partitions;
}

/// Tells whether a fault touches any route between parties, a detour included.
class LinkUse {
 public:
  LinkUse(const Deployment& deployment, const LinkFaults& faults)
      : deployment_(deployment), faults_(faults), usual_(links_used(*deployment.topology)) {}

  bool may_matter(const LinkFault& fault) {
    const auto uses_it = [&](const std::vector<bool>& used) {
      return std::ranges::any_of(fault.links, [&](LinkId link) { return used[link]; });
    };
    const auto used_under = [&](const LinkChanges& changes) {
      const auto moves = [](const auto& link) { return link.second.down || link.second.latency; };
      if (std::ranges::none_of(changes, moves)) return false;
      return --reroutings_left_ < 0 || uses_it(links_used(*faults_.reroute(changes)));
    };
    if (uses_it(usual_)) return true;
    return std::ranges::any_of(faults_.stretches, [&](const Stretch& stretch) {
      if (stretch.from < fault.from || fault.until <= stretch.from) return false;
      LinkChanges others = stretch.changes;
      for (const LinkId link : fault.links) others.erase(link);
      return used_under(others) || (fault.change.latency && used_under(stretch.changes));
    });
  }

 private:
  std::vector<bool> links_used(const Topology& topology) const {
    std::map<SiteId, int> parties_at;
    for (const SiteId site : deployment_.site_of) ++parties_at[site];
    std::vector<bool> used(topology.links().size());
    for (const auto& [from, senders] : parties_at) {
      for (const auto& [to, recipients] : parties_at) {
        if (from == to && senders == 1) continue;
        for (const LinkId link : topology.route(from, to)) used[link] = true;
      }
    }
    return used;
  }

  const Deployment& deployment_;
  const LinkFaults& faults_;
  std::vector<bool> usual_;
  /// A warning is not worth a long wait, so past this many every fault counts as one that matters.
  int reroutings_left_ = 32;
};

}  // namespace

void apply_link_faults(const Scenario& scenario, Preparation& prepared) {
  const std::vector<LinkFaultSpec>& specs = scenario.network.faults.links;
  if (specs.empty() || !prepared.deployment) return;
  Deployment& deployment = *prepared.deployment;
  const std::shared_ptr<const Platform>& platform = prepared.platform;

  std::vector<LinkFault> resolved;
  resolved.reserve(specs.size());
  for (const LinkFaultSpec& spec : specs) {
    resolved.push_back(resolve_link_fault(spec, *platform, deployment.tcp.has_value()));
  }
  const auto faults = std::make_shared<LinkFaults>(resolved, *deployment.topology);
  faults->reroute = [platform](const LinkChanges& changes) {
    return rerouted_topology(*platform, changes);
  };

  LinkUse use(deployment, *faults);
  std::set<std::string> told;
  bool any_matters = false;
  for (std::size_t index = 0; index < specs.size(); ++index) {
    const std::string name = printable(to_flow_yaml(specs[index].link));
    if (use.may_matter(resolved[index])) {
      any_matters = true;
    } else if (told.insert(name).second) {
      prepared.warnings.push_back(fmt::format(
          "the fault on the link {} has no effect: no route between two parties uses it", name));
    }
  }
  if (!any_matters) return;

  std::vector<Partition> partitions = prepared.plan.partitions.all();
  for (Partition& caused : partitions_caused(*faults, *platform, deployment)) {
    partitions.push_back(std::move(caused));
  }
  prepared.plan.partitions = Partitions(std::move(partitions));
  deployment.link_faults = faults;
}

}  // namespace sleepysim
