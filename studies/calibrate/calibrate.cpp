#include "studies/calibrate/calibrate.hpp"

#include <algorithm>
#include <array>

#include "studies/calibrate/calibrator.hpp"

namespace sleepysim {
namespace calibration {
namespace {

/// A delay that `route` puts 15% too low needs 17.6% more.
constexpr double route_margin = 0.2;
/// `flow` takes close events together.
constexpr double flow_margin = 0.02;

Scenario with_other_transport(Scenario scenario) {
  scenario.given.clear();
  NetworkSpec& network = scenario.network;
  network.model = NetworkModel::route;
  network.tcp = network.tcp ? std::nullopt : std::optional(TcpSettings{});
  if (network.tcp) return scenario;
  for (LinkFaultSpec& fault : network.faults.links) fault.loss.reset();
  std::erase_if(network.faults.links, [](const LinkFaultSpec& fault) {
    return !fault.down && !fault.latency && !fault.bytes_per_second;
  });
  return scenario;
}

TransportNeed transport_need(const Calibration& result) {
  return {result.needed, result.safe,
          result.good_case ? std::optional(result.good_case->latency) : std::nullopt};
}

void compare_transports(Calibration& result, const CalibrationOptions& options) {
  const auto measure = [&](const Scenario& scenario) {
    return Calibrator(scenario, options).measure(false);
  };
  const bool has_tcp = result.scenario.network.tcp.has_value();
  (has_tcp ? result.tcp : result.ideal) = transport_need(result);
  try {
    const Calibration other = measure(with_other_transport(result.scenario));
    (has_tcp ? result.ideal : result.tcp) = transport_need(other);
    const Calibration& under_tcp = has_tcp ? result : other;
    Scenario cold = under_tcp.scenario;
    std::optional<TcpSettings>& tcp = cold.network.tcp;
    if (under_tcp.rests_on_seeds || !tcp || tcp->connections == Connections::cold) return;
    tcp->connections = Connections::cold;
    result.cold_tcp = transport_need(measure(cold));
  } catch (const InputError& error) {
    result.warnings.push_back(std::string("another transport was left out: ") + error.what());
  }
}

}  // namespace
}  // namespace calibration

const RoundNeed& Calibration::heaviest_round() const {
  return *std::max_element(rounds.begin(), rounds.end(), [](const auto& left, const auto& right) {
    return left.slowest.delay < right.slowest.delay;
  });
}

std::string_view name_of(Limit limit) {
  constexpr std::array names{"distance",   "bandwidth", "message-size", "slow-start",
                             "window",     "loss",      "jitter",       "clock-skew",
                             "processing", "hops",      "link-faults",  "other"};
  return names.at(static_cast<std::size_t>(limit));
}

double default_margin(const NetworkSpec& network) {
  const double error =
      network.model == NetworkModel::flow ? calibration::flow_margin : calibration::route_margin;
  return error + network.jitter * (1 + error);
}

Calibration calibrate(Scenario scenario, const CalibrationOptions& options) {
  if (!scenario.network.on_platform()) scenario.network.model = NetworkModel::route;
  scenario.network.delta.reset();
  check_engine_limit(scenario);
  calibration::Calibrator calibrator(scenario, options);
  Calibration result = calibrator.measure(options.compares);
  if (!options.compares) return result;
  result.advice = calibrator.advice();
  calibration::compare_transports(result, options);
  return result;
}

void rank_calibrations(std::vector<Calibration>& calibrations) {
  const auto key = [](const Calibration& entry) {
    const auto& bad_case = entry.fallback ? entry.fallback : entry.silent_leader;
    return std::pair(entry.good_case ? entry.good_case->latency.time : never,
                     bad_case ? bad_case->latency.time : never);
  };
  std::stable_sort(calibrations.begin(), calibrations.end(),
                   [&](const auto& left, const auto& right) { return key(left) < key(right); });
}

}  // namespace sleepysim
