#include "studies/calibrate/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "runner/run.hpp"
#include "runner/scenario/notation.hpp"
#include "studies/calibrate/reliability.hpp"
#include "support/statistics.hpp"

namespace sleepysim::calibration {
namespace {

constexpr std::uint64_t work_for_each_change = 20'000'000;
constexpr std::uint64_t most_seeds_for_each_change = 15;
constexpr int trial_gossip_degree = 8;
/// Gossip helps only with large messages, and takes long to compute for many parties.
constexpr std::uint64_t least_bytes_for_gossip = 10'000;
constexpr int most_parties_for_gossip = 300;

struct Candidate {
  Change change;
  /// What must have held Delta up, if it helps.
  Limit limit;
  std::function<void(Scenario&)> apply;
};

class Candidates {
 public:
  explicit Candidates(const Scenario& scenario) : scenario_(scenario), network_(scenario.network) {}

  std::vector<Candidate> all() && {
    add_for_links();
    add_for_tcp();
    add_for_messages();
    add_for_spread();
    return std::move(candidates_);
  }

 private:
  void add(const char* what, std::vector<std::string> settings, Limit limit,
           std::function<void(Scenario&)> apply) {
    candidates_.push_back({{what, std::move(settings)}, limit, std::move(apply)});
  }

  void add_for_links() {
    const auto tenfold = [](double rate) { return notation::write_bandwidth(10 * rate).text(); };
    std::vector<std::string> rates{"network.bandwidth=" +
                                   tenfold(network_.access_bytes_per_second)};
    if (const std::optional<double> down = network_.downlink_bytes_per_second) {
      rates = {"network.bandwidth.up=" + tenfold(network_.access_bytes_per_second),
               "network.bandwidth.down=" + tenfold(*down)};
    }
    add("ten times the bandwidth", rates, Limit::bandwidth, [](Scenario& changed) {
      changed.network.access_bytes_per_second *= 10;
      if (auto& down = changed.network.downlink_bytes_per_second) *down *= 10;
    });
    if (network_.jitter > 0) {
      add("no jitter", {"network.jitter=0"}, Limit::jitter,
          [](Scenario& changed) { changed.network.jitter = 0; });
    }
    if (network_.faults.clock_skew > 0) {
      add("clocks in step", {"network.clock_skew=0"}, Limit::clock_skew,
          [](Scenario& changed) { changed.network.faults.clock_skew = 0; });
    }
    if (!network_.faults.links.empty()) {
      add("no faulty links", {"network.faults=null"}, Limit::link_faults,
          [](Scenario& changed) { changed.network.faults.links.clear(); });
    }
  }

  void add_for_tcp() {
    if (!network_.tcp) return;
    const auto add_tcp = [&](const char* what, const std::string& setting, Limit limit,
                             const TcpSettings& tcp) {
      add(what, {setting}, limit, [tcp](Scenario& changed) { changed.network.tcp = tcp; });
    };
    const auto [connections, loss, window] = *network_.tcp;
    if (connections != Connections::warm) {
      add_tcp("connections kept warm", "network.connections=warm", Limit::slow_start,
              {Connections::warm, loss, window});
    }
    if (loss > 0) add_tcp("no loss", "network.loss=0", Limit::loss, {connections, 0, window});
    if (const std::uint64_t usual = TcpSettings{}.window_bytes; window < usual) {
      add_tcp("a wide window", fmt::format("network.window={}B", usual), Limit::window,
              {connections, loss, usual});
    }
  }

  void add_for_messages() {
    const CostModel& cost = network_.cost;
    if (cost.signatures != Signatures::bls) {
      add("aggregated signatures", {"network.signatures=bls"}, Limit::message_size,
          [](Scenario& changed) { changed.network.cost.signatures = Signatures::bls; });
    }
    if (cost.value_bytes / 10 >= CostModel{}.value_bytes) {
      add("values a tenth as large", {fmt::format("network.value_size={}B", cost.value_bytes / 10)},
          Limit::message_size, [](Scenario& changed) { changed.network.cost.value_bytes /= 10; });
    }
    if (const Load& load = scenario_.load; load.rate > 0 && scenario_.parameters.slots > 0) {
      add("a tenth of the load",
          {fmt::format("load.rate={}/{}", load.rate / 10, load.per_round ? "round" : "s")},
          Limit::message_size, [](Scenario& changed) { changed.load.rate /= 10; });
    }
    if (cost.sign_time + cost.verify_time > 0) {
      add("ten times faster signing and verifying",
          {"network.sign_time=" + notation::write_duration(cost.sign_time / 10).text(),
           "network.verify_time=" + notation::write_duration(cost.verify_time / 10).text()},
          Limit::processing, [](Scenario& changed) {
            changed.network.cost.sign_time /= 10;
            changed.network.cost.verify_time /= 10;
          });
    }
  }

  void add_for_spread() {
    const int parties = scenario_.parameters.parties;
    const bool has_large_messages =
        network_.cost.value_bytes >= least_bytes_for_gossip || scenario_.load.rate > 0;
    if (network_.gossip_degree) {
      add("every copy sent directly", {"network.spread=direct"}, Limit::hops,
          [](Scenario& changed) { changed.network.gossip_degree.reset(); });
    } else if (has_large_messages && network_.model == NetworkModel::route &&
               parties > 2 * trial_gossip_degree && parties <= most_parties_for_gossip &&
               scenario_.parameters.slots * parties <= 10 * most_parties_for_gossip) {
      add("gossip",
          {"network.spread.kind=gossip",
           fmt::format("network.spread.degree={}", trial_gossip_degree)},
          Limit::message_size,
          [](Scenario& changed) { changed.network.gossip_degree = trial_gossip_degree; });
    }
  }

  const Scenario& scenario_;
  const NetworkSpec& network_;
  std::vector<Candidate> candidates_;
};

/// The median over the network's seeds, the scenario's own first.
Time typical_need(const Scenario& scenario, Plan plan, Time delta, int seeds) {
  plan.cost = scenario.network.cost;
  plan.load = scenario.load;
  Deployment deployment = prepare_scenario(scenario).deployment.value_or(Deployment{});
  std::vector<Time> needs;
  for (int index = 0; index < seeds; ++index, ++deployment.seed)
    needs.push_back(Testbed(scenario.network, deployment).need_at(plan, delta).delta);
  return percentile(needs, 50);
}

Time longest_route(const Deployment& deployment) {
  const Topology& topology = *deployment.topology;
  const std::set<SiteId> sites(deployment.site_of.begin(), deployment.site_of.end());
  double longest = 0;
  for (const SiteId from : sites) {
    for (const SiteId to : sites) {
      if (from == to && std::ranges::count(deployment.site_of, from) == 1) continue;
      longest = std::max(longest, topology.sites()[from].access_latency_seconds +
                                      topology.latency_seconds(from, to) +
                                      topology.sites()[to].access_latency_seconds);
    }
  }
  return static_cast<Time>(std::llround(longest * 1e9));
}

}  // namespace

Advice advise(const Scenario& scenario, const Testbed& testbed, const Trial& trial, Time delta) {
  Advice advice{.longest_route = longest_route(testbed.deployment())};
  if (has_random_delays(scenario.network, testbed.deployment())) {
    advice.seeds = static_cast<int>(std::clamp<std::uint64_t>(
        work_for_each_change / testbed.work_of(trial.record), 1, most_seeds_for_each_change));
  }
  advice.needed = typical_need(scenario, trial.probe.plan, delta, advice.seeds);

  Time greatest_part = advice.longest_route;
  for (Candidate& candidate : Candidates(scenario).all()) {
    Scenario changed = scenario;
    candidate.apply(changed);
    candidate.change.needed = typical_need(changed, trial.probe.plan, delta, advice.seeds);
    const Time gain = advice.needed - candidate.change.needed;
    // Smaller messages also help where bandwidth or slow start is the cause, which says more.
    const Time part = candidate.limit == Limit::message_size ? gain / 2 : gain;
    if (part > greatest_part) {
      greatest_part = part;
      advice.limit = candidate.limit;
    }
    if (gain > advice.needed / 50) advice.changes.push_back(std::move(candidate.change));
  }
  if (greatest_part < advice.needed / 4) advice.limit = Limit::other;
  std::ranges::stable_sort(advice.changes, {}, &Change::needed);
  return advice;
}

}  // namespace sleepysim::calibration
