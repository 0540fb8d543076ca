// `transport: tcp` against ns-3: the error in the slowest delivery. Positive means too slow.
//   tcp_error [--seed N] [--platform FILE]... [--each] [--cache FOLDER]    seeded cases
//   tcp_error SCENARIO [--cache FOLDER]                                    that run's bursts
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "benchmarks/ns3/cases.hpp"
#include "runner/run.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/network/direct_network.hpp"
#include "sim/network/site_routes.hpp"
#include "sim/network/tcp_connection.hpp"
#include "sim/simgrid/simgrid_platform.hpp"
#include "support/input_error.hpp"

namespace sleepysim::ns3_check {
namespace {

constexpr int seeds_with_loss = 7;

struct Options {
  std::string scenario;
  std::uint64_t seed = 7;
  std::vector<std::string> platforms;
  bool each = false;
  std::string cache;
  std::filesystem::path replay;
};

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// Each burst's slowest delay in milliseconds. With loss it is the median over seeds.
template <typename Run>
std::vector<double> milliseconds_of(Deployment deployment, const Run& run) {
  std::vector<std::vector<double>> by_burst;
  for (int seed = can_lose_segments(deployment) ? seeds_with_loss : 1; seed > 0; --seed) {
    deployment.seed = seed;
    const std::vector<Time> delays = run(deployment);
    by_burst.resize(delays.size());
    for (std::size_t burst = 0; burst < delays.size(); ++burst) {
      by_burst[burst].push_back(static_cast<double>(delays[burst]) / 1e6);
    }
  }
  std::vector<double> medians;
  medians.reserve(by_burst.size());
  for (const std::vector<double>& delays : by_burst) medians.push_back(median_of(delays));
  return medians;
}

struct Comparison {
  std::vector<double> ns3;
  std::vector<double> tcp;
  std::vector<double> ideal;
};

Comparison compare(const Deployment& deployment, const Traffic& traffic, const Options& options) {
  const auto by_route = [&](const Deployment& used) { return slowest_by_route(used, traffic); };
  const auto by_ns3 = [&](const Deployment& used) {
    return slowest_by_ns3(used, traffic, options.replay, options.cache);
  };
  Deployment ideal = deployment;
  ideal.tcp.reset();
  return {milliseconds_of(deployment, by_ns3), milliseconds_of(deployment, by_route),
          milliseconds_of(ideal, by_route)};
}

double percent_off(double computed, double simulated) {
  return 100 * (computed / simulated - 1);
}

std::string sizes_and_worst(std::vector<double> errors) {
  const double worst = std::ranges::max(errors, {}, [](double error) { return std::abs(error); });
  for (double& error : errors) error = std::abs(error);
  std::ranges::sort(errors);
  return fmt::format("{:.1f}% | {:.1f}% | {:+.1f}%", median_of(errors),
                     errors[errors.size() * 9 / 10], worst);
}

void print_row(const std::string& name, double ns3, double tcp) {
  fmt::print("{}: ns-3 {:.3f} ms, tcp {:.3f} ms ({:+.1f}%)\n", name, ns3, tcp,
             percent_off(tcp, ns3));
  std::fflush(stdout);
}

void compare_cases(const Options& options) {
  std::vector<std::string> platforms{"world", "europe"};
  platforms.insert(platforms.end(), options.platforms.begin(), options.platforms.end());
  std::string table =
      "| Network | Cases | `tcp`: median | 90% | Worst | `ideal`: median | 90% | Worst |\n"
      "|---|--:|--:|--:|--:|--:|--:|--:|\n";
  for (const CaseGroup& group : draw_cases(options.seed, platforms)) {
    std::vector<double> of_tcp;
    std::vector<double> of_ideal;
    for (const Case& one : group.cases) {
      const Comparison times = compare(one.deployment, one.traffic, options);
      const double ns3 = std::ranges::max(times.ns3);
      of_tcp.push_back(percent_off(std::ranges::max(times.tcp), ns3));
      of_ideal.push_back(percent_off(std::ranges::max(times.ideal), ns3));
      if (options.each)
        print_row(group.network + ", " + one.description, ns3, std::ranges::max(times.tcp));
    }
    table +=
        fmt::format("| {}{} | {} | {} | {} |\n", group.network, group.has_loss ? ", with loss" : "",
                    group.cases.size(), sizes_and_worst(of_tcp), sizes_and_worst(of_ideal));
  }
  fmt::print("{}", table);
}

class Recorder final : public Network {
 public:
  explicit Recorder(Network& inner) : inner_(inner) {}
  void transmit(Time now, std::span<const Transmission> burst) override {
    traffic_.push_back({now, {burst.begin(), burst.end()}});
    inner_.transmit(now, burst);
  }
  Time arrival(int burst, int index, PartyId recipient) const override {
    return inner_.arrival(burst, index, recipient);
  }
  std::optional<Slowest> slowest(int burst) const override { return inner_.slowest(burst); }
  const Traffic& traffic() const { return traffic_; }

 private:
  Network& inner_;
  Traffic traffic_;
};

Traffic traffic_of_run(const Scenario& scenario, const Deployment& deployment) {
  const Time delta = run_scenario(scenario).record.delta;
  SimGridPlatform platform(deployment);
  const auto network = make_direct_network(deployment, platform.site_routes());
  Recorder recorder(*network);
  run_without_actors(prepare_scenario(scenario).plan, recorder, delta);
  return recorder.traffic();
}

void compare_scenario(const Options& options) {
  const Scenario scenario = load_scenario(options.scenario);
  Deployment deployment = prepare_scenario(scenario).deployment.value_or(Deployment{});
  if (!deployment.tcp || deployment.gossip_degree || deployment.link_faults ||
      std::ssize(deployment.site_of) > most_parties) {
    throw InputError({options.scenario}, "this run cannot be replayed in ns-3",
                     fmt::format("Give it a platform, `transport: tcp`, at most {} parties, and "
                                 "neither gossip nor link faults",
                                 most_parties));
  }
  const Traffic traffic = traffic_of_run(scenario, deployment);
  deployment.jitter = 0;
  fmt::print("ns-3 replays neither jitter nor the time to sign and verify.\n");
  const Comparison times = compare(deployment, traffic, options);
  std::vector<double> errors;
  for (std::size_t burst = 0; burst < traffic.size(); ++burst) {
    print_row(fmt::format("at {:.3f} ms", static_cast<double>(traffic[burst].start) / 1e6),
              times.ns3[burst], times.tcp[burst]);
    errors.push_back(percent_off(times.tcp[burst], times.ns3[burst]));
  }
  if (!errors.empty()) fmt::print("median | 90% | worst: {}\n", sizes_and_worst(errors));
}

}  // namespace
}  // namespace sleepysim::ns3_check

int main(int count, char** arguments) try {
  using namespace sleepysim::ns3_check;
  Options options{.replay = std::filesystem::path(arguments[0]).parent_path() / "ns3_replay"};
  CLI::App app("The error of `transport: tcp` against ns-3");
  auto* scenario = app.add_option("scenario", options.scenario, "Replay this run's traffic");
  app.add_option("--seed", options.seed, "Draws the cases")->excludes(scenario);
  app.add_option("--platform", options.platforms, "Also draw cases on this one")
      ->excludes(scenario);
  app.add_flag("--each", options.each, "Print every case");
  app.add_option("--cache", options.cache, "Keep ns-3's answers in this folder");
  CLI11_PARSE(app, count, arguments);
  if (!std::filesystem::exists(options.replay)) {
    fmt::print("Skipped: ns-3 was not found. Install libns3-dev, and run this again.\n");
    return 0;
  }
  options.scenario.empty() ? compare_cases(options) : compare_scenario(options);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
