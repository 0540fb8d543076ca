#include "studies/calibrate/calibrate.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "runner/claims.hpp"
#include "runner/run.hpp"
#include "sim/model/limits.hpp"
#include "studies/calibrate/probes.hpp"

namespace sleepysim {
namespace calibration {
namespace {

/// A delay that `route` puts 15% too low needs 17.6% more.
constexpr double route_margin = 0.2;
/// `flow` takes close events together.
constexpr double flow_margin = 0.02;

/// Rounded up to three figures, as one would write it in a configuration.
Time with_margin(Time needed, double margin) {
  if (margin == 0) return needed;
  const auto exact = static_cast<Time>(std::ceil(static_cast<double>(needed) * (1 + margin)));
  Time step = 1;
  while (exact / step >= 1000) step *= 10;
  return std::min<Time>((exact + step - 1) / step * step, limits::nanoseconds_per_round);
}

std::vector<std::string> kinds_sent(const Record& record, Round round) {
  std::vector<std::string> names;
  for (const KindInfo& kind : record.instance->kinds()) {
    const auto holds_it = [&](const Dispatch& dispatch) {
      return dispatch.round == round && !dispatch.corrupt &&
             !dispatch.messages.of(kind.kind).empty();
    };
    if (std::any_of(record.dispatches.begin(), record.dispatches.end(), holds_it)) {
      names.push_back(kind.name);
    }
  }
  return names;
}

/// Executions at their own least Delta, all with the parties where the scenario puts them.
class Trials {
 public:
  struct Trial {
    Probe probe;
    Record record;
  };

  Trials(Deployment deployment, NetworkModel model)
      : deployment_(std::move(deployment)),
        model_(model == NetworkModel::flow ? PlatformModel::flow : PlatformModel::route) {}

  const Trial& run(Probe probe) {
    Record record = run_on_platform(probe.plan, deployment_, model_, std::nullopt);
    return trials_.emplace_back(Trial{std::move(probe), std::move(record)});
  }

  const Trial& heaviest() const {
    return *std::max_element(trials_.begin(), trials_.end(),
                             [](const Trial& left, const Trial& right) {
                               return left.record.delta < right.record.delta;
                             });
  }

  /// The longest delay in the first rounds of any trial.
  Time needed_before(Round end) const {
    Time needed = 1;
    for (const Trial& trial : trials_) {
      for (Round round = 0; round < end && round < std::ssize(trial.record.rounds); ++round) {
        needed = std::max(needed, trial.record.rounds[round].slowest.value_or(Slowest{}).delay);
      }
    }
    return needed;
  }

  std::optional<Latency> latency_at(const Trial& trial, Time delta) const {
    const std::optional<Latency> latency = latency_of(trial.record);
    if (latency && latency->time == latency->rounds * trial.record.delta) {
      return Latency{latency->rounds, latency->rounds * delta};
    }
    // A decision inside a round does not move in step with Delta.
    return latency ? latency_of(run_on_platform(trial.probe.plan, deployment_, model_, delta))
                   : std::nullopt;
  }

  std::optional<MeasuredLatency> measure(const Trial* trial, Time delta) const {
    const std::optional<Latency> latency =
        trial != nullptr ? latency_at(*trial, delta) : std::nullopt;
    if (!latency) return std::nullopt;
    return MeasuredLatency{*latency, trial->probe.name};
  }

  std::vector<RoundNeed> needs_of(const Record& record) const {
    const auto site_name = [&](PartyId party) {
      return deployment_.topology->sites()[deployment_.site_of[party]].name;
    };
    const std::optional<Round> fallback_start = record.instance->fallback_start();
    std::vector<RoundNeed> needs;
    for (Round round = 0; round < std::ssize(record.rounds); ++round) {
      const std::optional<Slowest>& slowest = record.rounds[round].slowest;
      if (!slowest) continue;
      needs.push_back({round, *slowest, site_name(slowest->sender), site_name(slowest->recipient),
                       kinds_sent(record, round), record.rounds[round].bytes,
                       fallback_start && round >= *fallback_start});
    }
    return needs;
  }

 private:
  Deployment deployment_;
  PlatformModel model_;
  std::deque<Trial> trials_;
};

const Trials::Trial* through_fallback(Trials& trials, const Trials::Trial& own,
                                      const Scenario& scenario,
                                      std::vector<std::string>& warnings) {
  if (!own.record.instance->fallback_start()) return nullptr;
  if (goes_through_fallback(own.record)) return &own;
  std::optional<Probe> probe = fallback_probe(scenario, warnings);
  return probe ? &trials.run(std::move(*probe)) : nullptr;
}

void fill_needs(Calibration& result, const Trials& trials) {
  const Trials::Trial& heaviest = trials.heaviest();
  result.needed = heaviest.record.delta;
  result.safe = with_margin(result.needed, result.margin);
  result.heaviest_run = heaviest.probe.name;
  result.rounds = trials.needs_of(heaviest.record);
  if (result.rounds.empty()) {
    if (const auto& fault = heaviest.record.fault) throw ProtocolFault(fault->what);
    throw InputError({}, "no correct party sent a message, so nothing sets Delta",
                     "Check the protocol with `run`");
  }
}

PrefixNeed prefix_need(const Trials& trials, Round rounds, double margin) {
  const Time needed = trials.needed_before(rounds);
  return {rounds, needed, with_margin(needed, margin)};
}

}  // namespace
}  // namespace calibration

const RoundNeed& Calibration::heaviest_round() const {
  return *std::max_element(rounds.begin(), rounds.end(), [](const auto& left, const auto& right) {
    return left.slowest.delay < right.slowest.delay;
  });
}

double default_margin(const NetworkSpec& network) {
  const double error =
      network.model == NetworkModel::flow ? calibration::flow_margin : calibration::route_margin;
  return error + network.jitter * (1 + error);
}

Calibration calibrate(Scenario scenario, std::optional<double> margin) {
  using calibration::Trials;
  if (!scenario.network.on_platform()) scenario.network.model = NetworkModel::route;
  scenario.network.delta.reset();
  check_engine_limit(scenario);
  // The network's own delays set Delta, so the adversary's count only in the verdict.
  Scenario unheld = scenario;
  unheld.adversary.script.delays.clear();
  const bool holds_messages = !scenario.adversary.script.delays.empty();
  const Preparation prepared = prepare_scenario(unheld);
  SettingUse use = setting_use_of(scenario, prepared);
  use.idle({"network.delta"}, "calibrate looks for Delta, so it ignores the one given");
  use.idle({"expect"}, "calibrate does not check it; `verify` does");
  if (holds_messages) {
    use.refused({"network.asynchronous"}, "no Delta is safe if messages may be held beyond it",
                "Leave it out, or use `run`");
  }
  std::vector<std::string> warnings = use.enforce();
  Trials trials(prepared.deployment.value_or(Deployment{}), scenario.network.model);

  const Trials::Trial& own = trials.run({"this scenario", prepared.plan});
  const Verdicts verdicts =
      holds_messages ? run_scenario(scenario).verdicts : check_all(own.record);
  add_warnings(warnings, warnings_of(prepared));
  add_warnings(warnings, protocol_warnings(own.record));
  add_warnings(warnings, broken_assumptions(verdicts));
  const bool is_good_case = verdicts.good_case && verdicts.latency;
  const Trials::Trial& good =
      is_good_case ? own : trials.run(calibration::good_case_probe(scenario));
  const Trials::Trial* bad = calibration::through_fallback(trials, own, scenario, warnings);
  if (good.record.fault)
    warnings.push_back("in " + good.probe.name + ": " + check_termination(good.record).story);

  Calibration result{.scenario = scenario,
                     .platform = prepared.platform->name,
                     .margin = margin.value_or(default_margin(scenario.network)),
                     .nobody_decided = verdicts.deciders == 0,
                     .warnings = std::move(warnings)};
  if (slowest_round(own.record)) result.least = own.record.delta;
  calibration::fill_needs(result, trials);
  result.latency = trials.latency_at(own, result.safe);
  result.good_case = trials.measure(&good, result.safe);
  result.fallback = trials.measure(bad, result.safe);

  const std::optional<Round> fallback_start = own.record.instance->fallback_start();
  const auto all_rounds = static_cast<Round>(trials.heaviest().record.rounds.size());
  const Round deciding = result.good_case ? result.good_case->latency.rounds : all_rounds;
  result.has_fallback = fallback_start.has_value();
  result.fast_path =
      calibration::prefix_need(trials, fallback_start.value_or(all_rounds), result.margin);
  result.until_decision = calibration::prefix_need(trials, deciding, result.margin);
  if (const Verdict* failure = verdicts.failure()) result.violation = failure->story;
  return result;
}

Time safe_delta(const Scenario& scenario) {
  return calibrate(scenario).safe;
}

void rank_calibrations(std::vector<Calibration>& calibrations) {
  const auto key = [](const Calibration& entry) {
    return std::pair(entry.good_case ? entry.good_case->latency.time : never,
                     entry.fallback ? entry.fallback->latency.time : never);
  };
  std::stable_sort(calibrations.begin(), calibrations.end(),
                   [&](const auto& left, const auto& right) { return key(left) < key(right); });
}

}  // namespace sleepysim
