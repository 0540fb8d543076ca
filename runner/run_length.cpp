#include "runner/run_length.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runner/scenario/sections.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

// With a Delta too short, queues can grow in every round, so that nobody ever halts. Playing such a
// run to the default `max_rounds` takes minutes when it is large, and tells nothing new.
constexpr int large_run_parties = 1000;
constexpr int large_gossip_parties = 100;
constexpr Round rounds_to_catch_up = 40;
// Several timeouts' worth.
constexpr Round rounds_per_view = 20;
constexpr std::int64_t most_party_slots_with_history = 1'000'000;

bool has_default_length(const Scenario& scenario) {
  return scenario.max_rounds == notation::default_max_rounds(scenario);
}

/// How many rounds the run is given once its network has been late.
Round rounds_if_late(const Scenario& scenario, const Instance& instance) {
  const bool may_stop =
      scenario.network.on_platform() && scenario.network.delta &&
      scenario.parameters.parties >=
          (scenario.network.gossip_degree ? large_gossip_parties : large_run_parties) &&
      has_default_length(scenario) && !instance.is_log() &&
      instance.info().synchrony == SynchronyModel::synchronous;
  return may_stop ? instance.claimed_latency() + rounds_to_catch_up : RoundRange::open;
}

Place place_of_slots(const Scenario& scenario) {
  const auto given = std::ranges::find(scenario.given, "slots", &GivenSetting::key);
  return given != scenario.given.end() ? given->place : Place{};
}

Round rounds_of_chain(const Scenario& scenario, const Instance& instance) {
  const std::int64_t slots = scenario.parameters.slots;
  const std::int64_t rounds = slots * instance.rounds_per_slot();
  if (rounds > limits::chain_rounds) {
    throw InputError(place_of_slots(scenario),
                     fmt::format("these slots take {} rounds, which is past the limit of {}",
                                 format_thousands(rounds), format_thousands(limits::chain_rounds)),
                     "Run fewer slots, or shorter ones");
  }
  if (instance.repeats_broadcast()) return static_cast<Round>(rounds) + scenario.max_rounds;
  return static_cast<Round>(rounds > 0 ? rounds : slots * rounds_per_view + scenario.max_rounds);
}

/// A strategy may do anything at any time. A script says when it does what.
Round first_round_of_rest(const AdversarySpec& adversary) {
  if (!adversary.strategy.is_null()) return RoundRange::open;
  Round last = 0;
  for (const ScriptedSend& send : adversary.script.send) last = std::max(last, send.round);
  for (const ScheduledCorruption& entry : adversary.corrupt_at) last = std::max(last, entry.round);
  return last;
}

}  // namespace

void plan_run_length(const Scenario& scenario, const RunOptions& options, Plan& plan) {
  const Instance& instance = *plan.instance;
  const Parameters& parameters = scenario.parameters;
  const bool has_fixed_slots =
      instance.is_log() && instance.chain() && !instance.info().event_driven;
  plan.max_rounds = instance.is_log() ? rounds_of_chain(scenario, instance) : scenario.max_rounds;
  if (!has_default_length(scenario))
    plan.max_rounds = std::min(plan.max_rounds, scenario.max_rounds);
  plan.max_slot_rounds = scenario.max_rounds;
  plan.counts_rounds_from_gst = has_default_length(scenario) && !has_fixed_slots;
  plan.adversary_rests_from = first_round_of_rest(scenario.adversary);
  plan.keep_history = !instance.is_log() || options.keep_history;
  plan.keep_reasons = options.keep_reasons && plan.keep_history;
  if (options.keep_history &&
      std::int64_t{parameters.slots} * parameters.parties > most_party_slots_with_history) {
    throw InputError(place_of_slots(scenario),
                     fmt::format("this needs the chain's whole history, which is kept only while "
                                 "parties times slots is at most {}",
                                 format_thousands(most_party_slots_with_history)),
                     "Run fewer slots or parties, or do without --trace and --explain");
  }
  plan.stop_when = [progress = options.progress,
                    most_if_late = rounds_if_late(scenario, instance)](const Record& record) {
    const auto played = static_cast<Round>(record.rounds.size());
    if (progress) progress(played);
    return played >= most_if_late && record.longest_transit > record.delta;
  };
}

std::string early_end_warning(const Outcome& outcome) {
  const Record& record = outcome.record;
  const Scenario& scenario = outcome.scenario;
  if (record.cut_short) {
    return fmt::format(
        "the run was stopped after {} rounds, since the network cannot keep up with this Delta, so "
        "termination is not judged. Use --delta auto, or play on with --set max_rounds={}",
        record.rounds.size(), 2 * scenario.max_rounds);
  }
  if (!record.chain || record.fault || record.quiescent ||
      record.chain->slots >= scenario.parameters.slots)
    return "";
  return fmt::format("only {} of the {} slots began in the {} that the run was given{}",
                     format_thousands(record.chain->slots),
                     format_thousands(scenario.parameters.slots),
                     format_count(record.rounds.size(), "round"),
                     has_default_length(scenario) ? "" : "; leave max_rounds out");
}

}  // namespace sleepysim
