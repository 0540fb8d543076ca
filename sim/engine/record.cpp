#include "sim/engine/record.hpp"

#include <algorithm>
#include <tuple>

#include "sim/model/store.hpp"

namespace sleepysim {

namespace {

bool misses_gst_bound(const Record& record, Time sent, Time delay) {
  return !record.late_after_gst && record.stable_from != never &&
         sent + delay > std::max(sent, record.stable_from) + record.delta;
}

}  // namespace

bool PartyRecord::has_outcome_of(const PartyRecord& other) const {
  const auto outcome = [](const PartyRecord& state) {
    return std::tuple(state.decision ? std::optional(state.decision->value) : std::nullopt,
                      state.halted, state.fallback_input);
  };
  return outcome(*this) == outcome(other);
}

void Record::clear() {
  parties.clear();
  rounds.clear();
  dispatches.clear();
  reasons.clear();
  fault.reset();
  cut_short = false;
  view_ids.clear();
  ignored_decision.reset();
  longest_transit = 0;
  late_after_gst.reset();
  property_failures.clear();
  latest_view = 0;
  latest_view_entered = 0;
  reactions.clear();
  quiescent = false;
  gossip.reset();
  blocks.reset();
  chain.reset();
  earlier_stores.clear();
  slots.clear();
}

bool Record::is_notable(Round round, Time sent, Time delay) const {
  const std::optional<Slowest>& slowest = rounds[round].slowest;
  return !slowest || delay > slowest->delay || misses_gst_bound(*this, sent, delay);
}

void Record::note_delay(Round round, Time sent, const Slowest& message) {
  if (misses_gst_bound(*this, sent, message.delay)) late_after_gst = {sent, message};
  std::optional<Slowest>& slowest = rounds[round].slowest;
  if (!slowest || message.delay > slowest->delay) slowest = message;
}

Time Record::longest_lag() const {
  return clock_lags.empty() ? 0 : *std::max_element(clock_lags.begin(), clock_lags.end());
}

std::optional<std::int64_t> Record::rounds_for_liveness() const {
  const auto& claim = instance->liveness();
  if (!claim) return std::nullopt;
  return claim->rounds + std::int64_t{claim->per_corrupt} * corrupt.size();
}

PartySet Record::corrupt_at(Round round) const {
  PartySet fallen;
  for (const PartyId party : corrupt) {
    if (parties[party].corrupted.value_or(Corrupted{}).from() <= round) fallen.insert(party);
  }
  return fallen;
}

const Reason* Record::deciding_test(PartyId party) const {
  const auto found = std::ranges::find_if(
      reasons, [party](const Reason& reason) { return reason.decisive && reason.party == party; });
  return found == reasons.end() ? nullptr : &*found;
}

std::optional<View> Record::view(PartyId party, Round round) const {
  const std::size_t index = round * parties.size() + party;
  if (round < 0 || index >= view_ids.size() || view_ids[index] == no_view) return std::nullopt;
  const auto then = std::ranges::lower_bound(earlier_stores, round, {}, &EarlierStore::last_round);
  return (then != earlier_stores.end() ? then->store : store)->messages(view_ids[index]);
}

}  // namespace sleepysim
