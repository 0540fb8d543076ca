#include "sim/network/hop_timer.hpp"

#include <iterator>
#include <optional>

#include <fmt/format.h>

#include "sim/network/nanoseconds.hpp"
#include "sim/network/site_routes.hpp"

namespace sleepysim {
namespace {

/// When a link that starts on them at `start` has sent that many bytes. Both count from `origin`.
double sent_by(const std::vector<BandwidthStep>& steps, Time origin, double start, double bytes) {
  const auto begin_of = [origin](const BandwidthStep& step) {
    return seconds_of(step.from - origin);
  };
  auto step = std::prev(std::ranges::upper_bound(steps, start, {}, begin_of));
  for (; step->bytes_per_second; ++step) {
    const double rate = step->bytes_per_second.value_or(1);
    const double end = start + bytes / rate;
    if (std::next(step) == steps.end() || end <= begin_of(*std::next(step))) return end;
    bytes -= (begin_of(*std::next(step)) - start) * rate;
    start = begin_of(*std::next(step));
  }
  return start;
}

}  // namespace

HopTimer::HopTimer(const Deployment& deployment) : deployment_(deployment), usual_(deployment) {
  for (const SiteId site : deployment.site_of) {
    uplinks_.push_back({1 / access_bytes_per_second(deployment, site)});
    downlinks_.push_back({1 / downlink_bytes_per_second(deployment, site)});
  }
  reroute(0);
}

HopTimer::Connection HopTimer::connect(PartyId from, PartyId to) {
  const SiteId source = deployment_.site_of[from];
  const SiteId target = deployment_.site_of[to];
  const auto [entry, is_new] = path_of_sites_.try_emplace(
      source * std::ssize(deployment_.topology->sites()) + target, static_cast<int>(paths_.size()));
  if (is_new) paths_.push_back(find_path(source, target));
  return {to, entry->second};
}

HopTimer::Path HopTimer::find_path(SiteId from, SiteId to) {
  const Topology& topology = *deployment_.topology;
  Path path{from, to, static_cast<std::uint32_t>(hops_.size())};
  path.latency_seconds = party_latency_seconds(topology, from, to);
  path.jitter_seconds = path.latency_seconds * deployment_.jitter;
  if (deployment_.tcp) {
    path.tcp = tcp_path(deployment_, from, to);
    path.jitter_seconds += link_jitter_seconds(topology, from, to);
  }
  for (const LinkId link : topology.route(from, to)) add_link(path, link);
  return path;
}

void HopTimer::add_link(Path& path, LinkId id) {
  const Link& link = deployment_.topology->links()[id];
  const LinkFaults* faults = deployment_.link_faults.get();
  if (faults != nullptr && faults->bandwidths.contains(id)) {
    const auto [entry, is_new] = index_of_link_.try_emplace(id, static_cast<int>(changing_.size()));
    if (is_new) changing_.push_back({&faults->bandwidths.at(id), link.shared});
    path.changing.push_back(entry->second);
    return;
  }
  if (!link.bytes_per_second) return;
  const double seconds_per_byte = 1 / *link.bytes_per_second;
  if (!link.shared) {
    path.unshared_seconds_per_byte = std::max(path.unshared_seconds_per_byte, seconds_per_byte);
    return;
  }
  const auto [entry, is_new] = index_of_link_.try_emplace(id, static_cast<int>(shared_.size()));
  if (is_new) shared_.push_back({seconds_per_byte});
  hops_.push_back(entry->second);
  ++path.hop_count;
}

void HopTimer::reroute(Time now) {
  deployment_.topology = topology_at(usual_, now);
  next_change_ = next_link_change(usual_, now);
  hops_.clear();
  for (Path& path : paths_) path = find_path(path.from, path.to);
}

void HopTimer::restart_clock(Time now) {
  const double elapsed = seconds_of(now - origin_);
  const auto shift = [elapsed](auto& links) {
    for (auto& link : links) link.free_at = std::max(0.0, link.free_at - elapsed);
  };
  shift(uplinks_);
  shift(downlinks_);
  shift(shared_);
  shift(changing_);
  origin_ = now;
}

void HopTimer::start(Time now, const Sending& sending) {
  if (now >= next_change_) reroute(now);
  now_ = now;
  now_seconds_ = static_cast<double>(now - origin_) * 1e-9;  // Dividing would take far longer.
  sending_ = sending;
  random_ = Random(sending.seed);
  wire_bytes_ =
      static_cast<double>(deployment_.tcp ? tcp_wire_bytes(sending.bytes) : sending.bytes);
  uplink_served_ = uplinks_[sending.from].serve(now_seconds_, wire_bytes_ * sending.copies);
}

double HopTimer::serve_changing(const Path& path) {
  double served = now_seconds_;
  for (const int index : path.changing) {
    ChangingLink& link = changing_[index];
    const double start = link.shared ? std::max(link.free_at, now_seconds_) : now_seconds_;
    link.free_at = sent_by(*link.steps, origin_, start, wire_bytes_);
    served = std::max(served, link.free_at);
  }
  return served - now_seconds_;
}

double HopTimer::over_tcp(Connection& connection, const Path& path, double wire_seconds) {
  if (!deployment_.tcp) return wire_seconds;
  const double now = seconds_of(now_);
  const double behind = connection.tcp.sent_until() - now;
  const TcpTransfer transfer =
      connection.tcp.send(*deployment_.tcp, path.tcp, now, sending_.bytes, random_);
  // A connection keeps its messages in order.
  const double seconds =
      std::max(behind, std::max(wire_seconds, transfer.window_seconds) + transfer.repair_seconds);
  connection.tcp.sent_until(now + seconds);
  return seconds;
}

double HopTimer::seconds_queued(LinkId id) const {
  const auto found = index_of_link_.find(id);
  if (found == index_of_link_.end()) {
    const std::optional<double>& rate = deployment_.topology->links()[id].bytes_per_second;
    return rate ? wire_bytes_ / *rate : 0;
  }
  const LinkFaults* faults = deployment_.link_faults.get();
  const bool changes = faults != nullptr && faults->bandwidths.contains(id);
  return (changes ? changing_[found->second].free_at : shared_[found->second].free_at) -
         now_seconds_;
}

std::string HopTimer::main_link(const Connection& connection) const {
  const Topology& topology = *deployment_.topology;
  const Path& path = paths_[connection.path];
  const Site& from = topology.sites()[path.from];
  const Site& to = topology.sites()[path.to];
  const double up = from.access_latency_seconds + uplink_served_ - now_seconds_;
  const double down = to.access_latency_seconds + downlinks_[connection.to].free_at - now_seconds_;
  double most = std::max(up, down);
  // The two are often equal but for rounding, and then the uplink is named.
  std::string name = down > up * (1 + 1e-9)
                         ? fmt::format("downlink of party {} ({})", connection.to, to.name)
                         : fmt::format("uplink of party {} ({})", sending_.from, from.name);
  for (const LinkId id : topology.route(path.from, path.to)) {
    const double seconds = topology.links()[id].latency_seconds + seconds_queued(id);
    if (seconds <= most) continue;
    most = seconds;
    name = topology.links()[id].name;
  }
  return name;
}

}  // namespace sleepysim
