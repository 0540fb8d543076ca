#include "benchmarks/ns3/cases.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <memory>

#include <fmt/format.h>

#include "platforms/platform.hpp"
#include "platforms/topology/topologies.hpp"
#include "sim/network/tcp_connection.hpp"

namespace sleepysim::ns3_check {
namespace {

constexpr Time millisecond = 1'000'000;
constexpr double megabit = 125e3;
/// ns-3 takes seconds for this many, so larger cases are drawn again.
constexpr std::uint64_t most_segments = 30'000;
constexpr std::uint64_t most_segments_with_loss = 6'000;

enum class Pattern { one_to_all, all_to_all, unequal, all_to_one, chosen, overlapping };
constexpr std::array pattern_names{"one to all", "all to all",        "unequal sizes",
                                   "all to one", "chosen recipients", "overlapping"};

template <typename Item>
Item pick(Random& random, std::initializer_list<Item> items) {
  return items.begin()[random.below(static_cast<int>(items.size()))];
}

using DrawNetwork = std::function<Deployment(int parties, Random&)>;

/// Each party has its own latency to one router.
Deployment draw_star(int parties, Random& random) {
  platforms::Matrix star;
  Deployment deployment;
  const int longest = pick(random, {10, 40, 80});
  for (PartyId party = 0; party < parties; ++party) {
    star.sites.push_back({.name = std::to_string(party),
                          .access_latency_seconds = (10 + random.below(10 * longest)) / 1e4});
    deployment.site_of.push_back(party);
  }
  star.latencies.resize(star.sites.size() * star.sites.size());
  deployment.topology = platforms::make_topology(star);
  return deployment;
}

Deployment place_at_random(std::shared_ptr<const Topology> topology, int parties, Random& random) {
  Deployment deployment{std::move(topology), {}};
  const auto sites = static_cast<int>(deployment.topology->sites().size());
  for (PartyId party = 0; party < parties; ++party)
    deployment.site_of.push_back(random.below(sites));
  return deployment;
}

/// The links between the sites are what limits.
Deployment draw_slow_ring(int parties, Random& random) {
  platforms::Graph ring{.sites = 3 + random.below(4)};
  for (SiteId site = 0; site < ring.sites; ++site) {
    ring.nodes.push_back({.name = std::to_string(site), .access_latency_seconds = 1e-4});
    ring.edges.push_back({site, (site + 1) % ring.sites, (2 + random.below(25)) * millisecond,
                          pick(random, {50.0, 100.0, 200.0}) * megabit});
  }
  return place_at_random(platforms::make_topology(ring), parties, random);
}

Transmission draw_message(Pattern pattern, PartyId sender, int parties, std::uint64_t bytes,
                          Random& random) {
  Transmission message{sender, {bytes}};
  if (pattern >= Pattern::unequal && pattern != Pattern::all_to_one) {
    message.cost.bytes = std::max<std::uint64_t>(100, bytes >> random.below(6));
  }
  if (pattern == Pattern::all_to_one) message.to = std::make_shared<PartySet>(PartySet{0});
  if (pattern == Pattern::chosen || (pattern == Pattern::overlapping && random.chance(0.3))) {
    PartySet to{(sender + 1) % parties};
    for (int count = random.below(4); count > 0; --count) to.insert(random.below(parties));
    message.to = std::make_shared<PartySet>(std::move(to));
  }
  return message;
}

Traffic draw_traffic(Pattern pattern, int parties, std::uint64_t bytes, Random& random) {
  Traffic traffic;
  if (pattern == Pattern::overlapping) {
    for (Time start = 0; std::ssize(traffic) < 12; start += random.below(20) * millisecond) {
      const PartyId sender = random.below(std::min(parties, 5));
      traffic.push_back({start, {draw_message(pattern, sender, parties, bytes, random)}});
    }
    return traffic;
  }
  TimedBurst& burst = traffic.emplace_back();
  for (PartyId sender = 0; sender < (pattern == Pattern::one_to_all ? 1 : parties); ++sender) {
    burst.messages.push_back(draw_message(pattern, sender, parties, bytes, random));
  }
  return traffic;
}

std::uint64_t segments_of(const Traffic& traffic, int parties, bool warm) {
  std::uint64_t segments = 0;
  for (const TimedBurst& burst : traffic) {
    for (const Transmission& message : burst.messages) {
      segments +=
          tcp_segments(message.cost.bytes) * (message.to ? message.to->size() : parties - 1);
    }
  }
  return segments * (warm ? 1 + tcp_warming_messages : 1);
}

Case draw_case(const DrawNetwork& draw_network, int number, bool has_loss, Random& random) {
  const auto pattern = static_cast<Pattern>(number / 2 % pattern_names.size());
  const bool warm = number % 2 == 1;
  while (true) {
    const int parties = pick(random, {4, 6, 8, 12, 16, 24, most_parties});
    const auto scale = pick<std::uint64_t>(random, {200, 4'000, 15'000, 40'000, 150'000, 600'000});
    const std::uint64_t bytes = scale + random.below(static_cast<int>(scale));
    Traffic traffic = draw_traffic(pattern, parties, bytes, random);
    if (segments_of(traffic, parties, warm) > (has_loss ? most_segments_with_loss : most_segments))
      continue;

    Deployment deployment = draw_network(parties, random);
    const double up = pick(random, {20.0, 100.0, 100.0, 1000.0});
    const double down = up * pick(random, {1, 1, 5});
    deployment.access_bytes_per_second = up * megabit;
    deployment.downlink_bytes_per_second = down * megabit;
    const double loss = has_loss ? pick(random, {0.001, 0.003, 0.01}) : 0;
    deployment.tcp = {warm ? Connections::warm : Connections::cold, loss};
    return {fmt::format("{}, {} parties, {} B, {}/{} Mbps, {}, loss {}",
                        pattern_names.at(static_cast<std::size_t>(pattern)), parties, bytes, up,
                        down, warm ? "warm" : "cold", loss),
            std::move(deployment), std::move(traffic)};
  }
}

}  // namespace

std::vector<CaseGroup> draw_cases(std::uint64_t seed, const std::vector<std::string>& platforms) {
  std::vector<CaseGroup> groups;
  const auto add = [&](const std::string& name, const DrawNetwork& draw, bool has_loss, int count) {
    Random random(seed, name + (has_loss ? " with loss" : ""));
    CaseGroup& group = groups.emplace_back(CaseGroup{name, has_loss, {}});
    for (int number = 0; number < count; ++number) {
      group.cases.push_back(draw_case(draw, number, has_loss, random));
    }
  };
  const auto on = [](const std::shared_ptr<const Platform>& platform) {
    return [platform](int parties, Random& random) {
      return place_at_random(platform->topology, parties, random);
    };
  };
  add("stars", draw_star, false, 48);
  for (const std::string& name : platforms) {
    const auto platform = load_platform(Node::scalar(name), {});
    add(platform->name, on(platform), false, 24);
  }
  add("slow rings", draw_slow_ring, false, 24);
  add("stars", draw_star, true, 12);
  add("world", on(load_platform(Node::scalar("world"), {})), true, 12);
  return groups;
}

}  // namespace sleepysim::ns3_check
