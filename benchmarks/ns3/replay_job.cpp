#include "benchmarks/ns3/replay_job.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>
#include <map>
#include <set>
#include <sstream>
#include <stdexcept>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/network/direct_network.hpp"
#include "sim/simgrid/simgrid_platform.hpp"
#include "support/process.hpp"

namespace sleepysim::ns3_check {
namespace {

constexpr double unlimited_bits_per_second = 1e13;

struct Copy {
  std::size_t burst;
  PartyId sender;
  PartyId recipient;
  std::uint64_t bytes;
};

std::vector<Copy> copies_of(const Traffic& traffic, int parties) {
  std::vector<Copy> copies;
  for (std::size_t burst = 0; burst < traffic.size(); ++burst) {
    for (const Transmission& message : traffic[burst].messages) {
      for (const PartyId recipient : message.to ? *message.to : PartySet::all(parties)) {
        if (recipient != message.sender)
          copies.push_back({burst, message.sender, recipient, message.cost.bytes});
      }
    }
  }
  return copies;
}

/// The input of replay.cpp.
std::string job_text(const Deployment& deployment, const Traffic& traffic,
                     const std::vector<Copy>& copies) {
  const Topology& topology = *deployment.topology;
  const TcpSettings tcp = deployment.tcp.value_or(TcpSettings{});
  const std::vector<std::string> policies{"cold", "warm", "idle"};
  std::string text = fmt::format("tcp {} {} {} {}\n", policies[static_cast<int>(tcp.connections)],
                                 tcp.loss, tcp.window_bytes, deployment.seed);
  for (const SiteId site : deployment.site_of) {
    text += fmt::format("party {} {} {}\n", 8 * access_bytes_per_second(deployment, site),
                        8 * downlink_bytes_per_second(deployment, site),
                        std::llround(topology.sites()[site].access_latency_seconds * 1e9));
  }
  std::set<std::pair<PartyId, PartyId>> pairs;
  for (const Copy& copy : copies) {
    pairs.insert({{copy.sender, copy.recipient}, {copy.recipient, copy.sender}});
  }
  std::map<LinkId, std::size_t> numbers;
  for (const auto& [sender, recipient] : pairs) {
    std::vector<std::size_t> route;
    for (const LinkId id :
         topology.route(deployment.site_of[sender], deployment.site_of[recipient])) {
      const auto [entry, is_new] = numbers.try_emplace(id, numbers.size());
      route.push_back(entry->second);
      if (!is_new) continue;
      const Link& link = topology.links()[id];
      text += fmt::format(
          "link {} {} {} {:d}\n",
          link.bytes_per_second ? 8 * *link.bytes_per_second : unlimited_bits_per_second,
          std::llround(link.latency_seconds * 1e9), link.loss, link.shared);
    }
    text +=
        fmt::format("route {} {} {} {}\n", sender, recipient, route.size(), fmt::join(route, " "));
  }
  for (const Copy& copy : copies) {
    text += fmt::format("write {} {} {} {}\n", traffic[copy.burst].start, copy.sender,
                        copy.recipient, copy.bytes);
  }
  return text;
}

std::string replay(const std::string& job, const std::filesystem::path& program) {
  const ScratchFile input(job);
  const ScratchFile output;
  ChildProcess child({program.string()},
                     {.in = input.descriptor(), .out = output.descriptor(), .err = 2});
  if (!child.wait().succeeded()) throw std::runtime_error("ns-3 did not deliver every message");
  return output.content();
}

std::string replay_once(const std::string& job, const std::filesystem::path& program,
                        const std::filesystem::path& cache) {
  if (cache.empty()) return replay(job, program);
  const std::filesystem::path file = cache / fmt::format("{:016x}.txt", Random(0, job).next());
  if (std::ifstream kept(file); kept) return {std::istreambuf_iterator<char>(kept), {}};
  std::string delays = replay(job, program);
  std::filesystem::create_directories(cache);
  std::ofstream(file) << delays;
  return delays;
}

}  // namespace

std::vector<Time> slowest_by_route(const Deployment& deployment, const Traffic& traffic) {
  SimGridPlatform platform(deployment);
  const auto network = make_direct_network(deployment, platform.site_routes());
  std::vector<Time> delays;
  for (TimedBurst burst : traffic) {
    for (Transmission& message : burst.messages) message.cost = {message.cost.bytes};
    network->transmit(burst.start, burst.messages);
    delays.push_back(network->slowest(static_cast<int>(delays.size())).value_or(Slowest{}).delay);
  }
  return delays;
}

std::vector<Time> slowest_by_ns3(const Deployment& deployment, const Traffic& traffic,
                                 const std::filesystem::path& program,
                                 const std::filesystem::path& cache) {
  const std::vector<Copy> copies = copies_of(traffic, static_cast<int>(deployment.site_of.size()));
  std::istringstream answer(replay_once(job_text(deployment, traffic, copies), program, cache));
  std::vector<Time> delays(traffic.size(), 1);
  for (const Copy& copy : copies) {
    Time delay = 0;
    if (!(answer >> delay)) throw std::runtime_error("ns-3's answer is cut short; empty the cache");
    delays[copy.burst] = std::max(delays[copy.burst], delay);
  }
  return delays;
}

}  // namespace sleepysim::ns3_check
