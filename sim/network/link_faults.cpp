#include "sim/network/link_faults.hpp"

#include <algorithm>
#include <iterator>
#include <set>

namespace sleepysim {
namespace {

void lay_over(LinkChange& change, const LinkChange& later) {
  change.down = change.down || later.down;
  if (later.latency) change.latency = later.latency;
  if (later.bytes_per_second) change.bytes_per_second = later.bytes_per_second;
  if (later.loss) change.loss = later.loss;
}

std::vector<Stretch> stretches_of(const std::vector<LinkFault>& faults) {
  std::set<Time> bounds{0, never};
  for (const LinkFault& fault : faults) bounds.insert({fault.from, fault.until});
  std::vector<Stretch> stretches;
  for (auto bound = bounds.begin(); *bound != never; ++bound) {
    Stretch& stretch = stretches.emplace_back(Stretch{*bound, *std::next(bound)});
    for (const LinkFault& fault : faults) {
      if (stretch.from < fault.from || fault.until <= stretch.from) continue;
      for (const LinkId link : fault.links) lay_over(stretch.changes[link], fault.change);
    }
  }
  return stretches;
}

std::vector<BandwidthStep> bandwidth_steps(const std::vector<Stretch>& stretches, LinkId link,
                                           std::optional<double> usual) {
  std::vector<BandwidthStep> steps;
  for (const Stretch& stretch : stretches) {
    const auto found = stretch.changes.find(link);
    const bool differs = found != stretch.changes.end() && found->second.bytes_per_second;
    const std::optional<double> rate = differs ? found->second.bytes_per_second : usual;
    if (steps.empty() || steps.back().bytes_per_second != rate)
      steps.push_back({stretch.from, rate});
  }
  return steps;
}

}  // namespace

LinkFaults::LinkFaults(const std::vector<LinkFault>& faults, const Topology& topology)
    : stretches(stretches_of(faults)) {
  for (const LinkFault& fault : faults) {
    for (const LinkId link : fault.links) {
      if (!fault.change.bytes_per_second || bandwidths.contains(link)) continue;
      bandwidths[link] = bandwidth_steps(stretches, link, topology.links()[link].bytes_per_second);
    }
  }
}

std::size_t LinkFaults::stretch_at(Time time) const {
  return std::ranges::upper_bound(stretches, time, {}, &Stretch::from) - stretches.begin() - 1;
}

std::shared_ptr<const Topology> topology_at(const Deployment& deployment, Time time) {
  const LinkFaults* faults = deployment.link_faults.get();
  if (faults == nullptr) return deployment.topology;
  const LinkChanges& changes = faults->stretches[faults->stretch_at(time)].changes;
  return changes.empty() ? deployment.topology : faults->reroute(changes);
}

Time next_link_change(const Deployment& deployment, Time time) {
  const LinkFaults* faults = deployment.link_faults.get();
  return faults == nullptr ? never : faults->stretches[faults->stretch_at(time)].until;
}

}  // namespace sleepysim
