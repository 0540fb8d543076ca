#include "studies/calibrate/trials.hpp"

#include <algorithm>
#include <cmath>

#include "runner/run.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/model/limits.hpp"
#include "sim/network/gossip_statistics.hpp"

namespace sleepysim::calibration {
namespace {

constexpr Round most_chain_rounds_listed = 100;

std::vector<std::string> kinds_sent(const Record& record, Round round) {
  const Instance& instance = *record.instance;
  std::vector<std::string> names;
  for (const KindInfo& kind : instance.kinds()) {
    const auto holds_it = [&](const Dispatch& dispatch) {
      return dispatch.round == round && !dispatch.corrupt &&
             !dispatch.messages.of(kind.kind).empty();
    };
    // A chain's messages are gone by now. Where its slots have fixed rounds, those tell the kinds.
    const bool has_fixed_rounds = !instance.repeats_broadcast() && !kind.any_round;
    if (instance.is_log() ? has_fixed_rounds && kind.due(round)
                          : std::ranges::any_of(record.dispatches, holds_it)) {
      names.push_back(kind.name);
    }
  }
  return names;
}

}  // namespace

Testbed::Testbed(const NetworkSpec& network, Deployment deployment)
    : deployment_(std::move(deployment)),
      model_(network.model == NetworkModel::flow ? PlatformModel::flow : PlatformModel::route),
      skew_allowance_(2 * network.faults.clock_skew) {}

Record Testbed::run(const Plan& plan, std::optional<Time> delta) const {
  return run_on_platform(plan, deployment_, model_, delta);
}

Record Testbed::run_in_step(Plan plan, std::optional<Time> delta) const {
  plan.clock_lags.clear();
  return run(plan, delta);
}

Need Testbed::need_at(Plan plan, Time delta) const {
  plan.stop_when = [](const Record& record) {
    const Slowest last = record.rounds.back().slowest.value_or(Slowest{});
    return record.longest_transit > record.delta || last.cut_off_wait > 0;
  };
  const Record record = run_in_step(std::move(plan), delta);
  return {std::max<Time>(1, record.longest_transit) + skew_allowance_, is_cut_off(record)};
}

Need Testbed::need_from(const Plan& plan, Time delta) const {
  constexpr Time longest = limits::nanoseconds_per_round;
  for (int pass = 1;; ++pass) {
    const Need need = need_at(plan, delta);
    if (need.delta <= delta || delta == longest) return need;
    delta = std::min(longest, std::min(need.delta, longest) / 8 * (8 + pass * pass) + 8);
  }
}

std::uint64_t Testbed::work_of(const Record& record) const {
  constexpr std::uint64_t for_each_actor = 2'000;
  constexpr std::uint64_t for_each_turn = 500;
  // For four deliveries. A round protocol under `route` times most of them in bulk.
  std::uint64_t for_deliveries = record.instance->info().event_driven ? 60 : 1;
  if (record.gossip) for_deliveries = 160;
  if (model_ == PlatformModel::flow) for_deliveries = 8'000;
  return traffic_of(record).deliveries / 4 * for_deliveries +
         record.parties.size() * (for_each_actor + for_each_turn * record.rounds.size());
}

bool is_cut_off(const Record& record) {
  return record.gossip && record.gossip->cut_off;
}

const Trial& Trials::run(Probe probe) {
  Record record = testbed_.run_in_step(probe.plan, std::nullopt);
  return trials_.emplace_back(Trial{std::move(probe), std::move(record)});
}

const Trial& Trials::heaviest() const {
  return *std::ranges::max_element(trials_, {},
                                   [](const Trial& trial) { return trial.record.delta; });
}

Time Trials::needed_before(Round end) const {
  Time needed = 1;
  for (const Trial& trial : trials_) {
    for (Round round = 0; round < end && round < std::ssize(trial.record.rounds); ++round) {
      const Slowest slowest = trial.record.rounds[round].slowest.value_or(Slowest{});
      needed = std::max(needed, slowest.delay - slowest.cut_off_wait);
    }
  }
  return needed + testbed_.skew_allowance();
}

std::optional<MeasuredLatency> Trials::measure(const Trial* trial, Time delta) const {
  if (trial == nullptr) return std::nullopt;
  const Record& record = trial->record;
  std::optional<Latency> latency = latency_in(record);
  // A decision inside a round does not move in step with Delta.
  const bool scales = latency && latency->time == latency->rounds * record.delta &&
                      !record.instance->info().event_driven && !record.chain &&
                      trial->probe.plan.clock_lags.empty();
  if (scales) {
    latency->time = latency->rounds * delta;
  } else if (latency) {
    latency = latency_in(testbed_.run(trial->probe.plan, delta));
  }
  if (!latency) return std::nullopt;
  return MeasuredLatency{*latency, trial->probe.name};
}

std::vector<RoundNeed> Trials::needs_of(const Record& record) const {
  const Deployment& deployment = testbed_.deployment();
  const auto site_name = [&](PartyId party) {
    return deployment.topology->sites()[deployment.site_of[party]].name;
  };
  const std::optional<Round> fallback_start =
      record.chain ? std::nullopt : record.instance->fallback_start();
  const std::optional<Round> slowest_of_all = slowest_round(record);
  std::vector<RoundNeed> needs;
  for (Round round = 0; round < std::ssize(record.rounds); ++round) {
    const std::optional<Slowest>& slowest = record.rounds[round].slowest;
    const bool is_listed =
        !record.chain || round < most_chain_rounds_listed || round == slowest_of_all;
    if (!slowest || !is_listed) continue;
    needs.push_back({round, *slowest, site_name(slowest->sender), site_name(slowest->recipient),
                     kinds_sent(record, round), record.rounds[round].bytes,
                     fallback_start && round >= *fallback_start});
  }
  return needs;
}

ChainPace pace_of(const Record& record, std::string run) {
  ChainPace pace{std::move(run), record.chain->confirmed, statistics_of_chain(record)};
  std::optional<Time> previous;
  for (const Confirmation& each : record.chain->log) {
    if (each.by_all == never || each.block->payload.is_bottom()) continue;
    if (previous)
      pace.longest_gap = std::max(pace.longest_gap.value_or(0), each.by_all - *previous);
    previous = each.by_all;
  }
  return pace;
}

std::optional<Latency> latency_in(const Record& record) {
  if (!record.chain) return latency_of(record);
  const std::optional<Waits> waits = statistics_of_chain(record).block_latency;
  if (!waits) return std::nullopt;
  const Time mean = std::llround(waits->mean);
  return Latency{static_cast<Round>((mean + record.delta - 1) / record.delta), mean};
}

}  // namespace sleepysim::calibration
