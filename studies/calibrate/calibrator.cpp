#include "studies/calibrate/calibrator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "runner/claims.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/model/limits.hpp"
#include "studies/calibrate/advice.hpp"
#include "studies/calibrate/reliability.hpp"
#include "studies/scope.hpp"
#include "support/text.hpp"

namespace sleepysim::calibration {
namespace {

/// Rounded up to three figures, as one would write it in a configuration.
Time with_margin(Time needed, double margin) {
  if (margin == 0) return needed;
  const auto exact = static_cast<Time>(std::ceil(static_cast<double>(needed) * (1 + margin)));
  Time step = 1;
  while (exact / step >= 1000) step *= 10;
  return std::min<Time>((exact + step - 1) / step * step, limits::nanoseconds_per_round);
}

bool holds_by_strategy(const Scenario& scenario) {
  const Node& strategy = scenario.adversary.strategy;
  const Node* kind = strategy.is_map() ? strategy.find("kind") : &strategy;
  return kind != nullptr && kind->is_scalar() && equal_ignoring_case(kind->text(), "hold");
}

/// The network's own delays set Delta. What holds messages beyond them counts only in the verdict.
Scenario without_holds(Scenario scenario) {
  scenario.adversary.script.delays.clear();
  if (holds_by_strategy(scenario)) scenario.adversary.strategy = {};
  scenario.network.faults.partitions.clear();
  scenario.network.faults.gst.reset();
  return scenario;
}

bool has_outages(const Scenario& scenario) {
  return scenario.network.faults.gst || !scenario.network.faults.partitions.empty();
}

/// Whether a longer Delta can change the delays, or more of the outcome than its scale.
bool depends_on_delta(const Scenario& scenario) {
  const NetworkSpec& network = scenario.network;
  const FaultsSpec& faults = network.faults;
  return scenario.protocol->event_driven || scenario.parameters.slots > 0 || network.tcp ||
         network.gossip_degree || has_outages(scenario) || holds_by_strategy(scenario) ||
         faults.clock_skew > 0 || !faults.links.empty();
}

bool has_full_block(const ChainRecord& chain, const Load& load) {
  const auto most = static_cast<std::int64_t>(load.block_bytes / load.transaction_bytes);
  return std::ranges::any_of(chain.log, [&](const Confirmation& each) {
    return each.block->transactions - each.block->parent->transactions >= most;
  });
}

std::vector<std::string> check_settings(const Scenario& scenario, const Preparation& prepared) {
  SettingUse use = setting_use_of(scenario, prepared);
  use.idle({"network.delta"}, "calibrate looks for Delta, so it ignores the one given");
  use.idle({"expect"}, "calibrate does not check it; `verify` does");
  if (!scenario.adversary.script.delays.empty() || holds_by_strategy(scenario)) {
    use.refused({"network.asynchronous"}, "no Delta is safe if messages may be held beyond it",
                "Leave it out, or use `run`");
  }
  std::vector<std::string> warnings = use.enforce();
  if (has_outages(scenario)) {
    warnings.emplace_back(
        "Delta covers the network's own delays, not the wait for GST or for a partition to heal. "
        "Those count in this scenario's latency and verdict");
  }
  return warnings;
}

}  // namespace

Calibrator::Calibrator(const Scenario& scenario, const CalibrationOptions& options)
    : options_(options),
      unheld_(without_holds(scenario)),
      prepared_(prepare_scenario(unheld_)),
      trials_(Testbed(scenario.network, prepared_.deployment.value_or(Deployment{}))),
      result_{.scenario = scenario,
              .platform = prepared_.platform->name,
              .margin = options.margin.value_or(default_margin(scenario.network)),
              .skew_allowance = trials_.testbed().skew_allowance(),
              .warnings = check_settings(scenario, prepared_)} {}

Calibration Calibrator::measure(bool tells_reliability) {
  run_trials();
  find_needs();
  sample_seeds(tells_reliability);
  if (depends_on_delta(result_.scenario)) cover_needs_at_safe_delta();
  measure_latencies();
  judge();
  return result_;
}

Advice Calibrator::advice() const {
  return advise(unheld_, trials_.testbed(), trials_.heaviest(), result_.safe);
}

void Calibrator::run_trials() {
  own_ = &trials_.run({"this scenario", prepared_.plan});
  const Record& own = own_->record;
  add_warnings(result_.warnings, warnings_of(prepared_));
  add_warnings(result_.warnings, protocol_warnings(own));
  const bool is_good_case =
      own.chain ? !has_adversary(unheld_) : good_case_value(own) && latency_of(own);
  const bool is_disturbed =
      has_outages(result_.scenario) || holds_by_strategy(result_.scenario) || is_cut_off(own);
  good_ = is_good_case && !is_disturbed ? own_ : &trials_.run(good_case_probe(unheld_));

  result_.has_fallback = decides_once_in_rounds() && instance().fallback_start();
  std::optional<Probe> probe;
  if (!decides_once_in_rounds()) {
    probe = silent_leader_probe(unheld_);
    result_.tried_silent_leader = probe && !own.chain;
  } else if (result_.has_fallback && goes_through_fallback(own)) {
    bad_ = own_;
  } else if (result_.has_fallback) {
    probe = fallback_probe(unheld_, result_.warnings);
  }
  if (probe) bad_ = &trials_.run(std::move(*probe));
  if (good_->record.fault) {
    result_.warnings.push_back("in " + good_->probe.name + ": " +
                               check_termination(good_->record).story);
  }
}

void Calibrator::find_needs() {
  const Trial& heaviest = trials_.heaviest();
  result_.heaviest_run = heaviest.probe.name;
  result_.rounds = trials_.needs_of(heaviest.record);
  if (result_.rounds.empty()) {
    if (const auto& fault = heaviest.record.fault) throw ProtocolFault(fault->what);
    throw InputError({}, "no correct party sent a message, so nothing sets Delta",
                     "Check the protocol with `run`");
  }
  if (result_.skew_allowance > 0 &&
      heaviest.record.delta + result_.skew_allowance > limits::nanoseconds_per_round) {
    throw InputError(place_of_setting(unheld_, "network.clock_skew"),
                     "this skew needs a Delta past the limit of " +
                         format_duration(limits::nanoseconds_per_round),
                     "Lower it");
  }
  if (slowest_round(own_->record)) {
    result_.least = result_.skew_allowance > 0
                        ? trials_.testbed().run(prepared_.plan, std::nullopt).delta
                        : own_->record.delta;
  }
  result_.needed =
      std::max(heaviest.record.delta + result_.skew_allowance, result_.least.value_or(0));
  result_.safe = with_margin(result_.needed, result_.margin);
}

void Calibrator::sample_seeds(bool tells_reliability) {
  if (!result_.least) return;
  const NetworkSpec& network = unheld_.network;
  result_.rests_on_seeds = options_.share || options_.runs ||
                           has_unbounded_delays(network, trials_.testbed().deployment());
  if (!result_.rests_on_seeds && !(tells_reliability && network.jitter > 0)) return;
  result_.reliability =
      measure_reliability(unheld_, result_.needed, trials_.testbed().work_of(own_->record),
                          !result_.rests_on_seeds, options_);
  if (!result_.rests_on_seeds) return;
  if (const int cut_off = result_.reliability->cut_off_runs; cut_off > 0) {
    result_.warnings.push_back(fmt::format(
        "in {} of {}, gossip cut a correct party off. No Delta mends that, so the share of runs "
        "leaves those waits out; raise network.spread.degree",
        format_thousands(cut_off), format_count(result_.reliability->runs, "run")));
  }
  const Quantile& delta = result_.reliability->delta;
  result_.safe =
      std::max(result_.safe, with_margin(delta.high.value_or(delta.greatest), result_.margin));
}

/// In a longer round connections go cold, blocks fill up, and a fault meets other messages.
void Calibrator::cover_needs_at_safe_delta() {
  constexpr int most_passes = 4;
  for (int pass = 1;; ++pass) {
    Time need = 0;
    for (const Trial& trial : trials_.all())
      need = std::max(need, trials_.testbed().need_at(trial.probe.plan, result_.safe).delta);
    const Time safe = with_margin(need, result_.margin);
    if (safe <= result_.safe || (pass >= most_passes && need <= result_.safe)) return;
    if (pass == 2 * most_passes) break;
    result_.safe =
        std::min<Time>(pass < most_passes ? safe : safe + safe / 10, limits::nanoseconds_per_round);
  }
  result_.warnings.emplace_back(
      "the delays grow as fast as Delta, so none that was tried is safe. Lower the load, or "
      "raise network.bandwidth");
}

void Calibrator::measure_latencies() {
  if (instance().is_log()) return measure_chain();
  result_.good_case = trials_.measure(good_, result_.safe);
  (result_.has_fallback ? result_.fallback : result_.silent_leader) =
      trials_.measure(bad_, result_.safe);
  if (!decides_once_in_rounds()) return;
  const auto prefix = [&](Round rounds) {
    const Time needed = trials_.needed_before(rounds);
    return PrefixNeed{rounds, needed, with_margin(needed, result_.margin)};
  };
  const auto all_rounds = static_cast<Round>(trials_.heaviest().record.rounds.size());
  result_.fast_path = prefix(instance().fallback_start().value_or(all_rounds));
  result_.until_decision =
      prefix(result_.good_case ? result_.good_case->latency.rounds : all_rounds);
}

/// The scenario's own execution is left to `judge`.
void Calibrator::measure_chain() {
  for (const Trial* trial : {good_, bad_}) {
    if (trial == nullptr) continue;
    const Record record = trials_.testbed().run(trial->probe.plan, result_.safe);
    const std::optional<Latency> latency = latency_in(record);
    const std::string& name = trial->probe.name;
    if (trial == good_ && latency) result_.good_case = {*latency, name};
    if (trial != own_) result_.chain.push_back(pace_of(record, name));
  }
}

void Calibrator::judge() {
  Scenario scenario = result_.scenario;
  scenario.given.clear();
  Verdicts verdicts;
  if (depends_on_delta(scenario)) {
    scenario.network.delta = result_.safe;
    const Outcome outcome = run_scenario(scenario);
    verdicts = outcome.verdicts;
    result_.latency = latency_in(outcome.record);
    if (outcome.record.chain) {
      result_.chain.insert(result_.chain.begin(), pace_of(outcome.record, own_->probe.name));
      verdicts.deciders = outcome.record.chain->confirmed;
      if (has_full_block(*outcome.record.chain, scenario.load)) {
        result_.warnings.push_back(fmt::format(
            "blocks reach their limit of {}, so that limit sets Delta, and the chain may carry "
            "less than the load. Lower load.rate or load.block_size",
            format_bytes(scenario.load.block_bytes)));
      }
    }
    add_warnings(result_.warnings, outcome.warnings);
  } else {
    verdicts = scenario.adversary.script.delays.empty() ? check_all(own_->record)
                                                        : run_scenario(scenario).verdicts;
    if (const auto own = trials_.measure(own_, result_.safe)) result_.latency = own->latency;
  }
  add_warnings(result_.warnings, broken_assumptions(verdicts));
  result_.nobody_decided = verdicts.deciders == 0;
  if (const Verdict* failure = verdicts.failure()) result_.violation = failure->story;
}

}  // namespace sleepysim::calibration
