#include "reports/trace/trace_order.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

#include "reports/presence.hpp"
#include "sim/chain/chain_record.hpp"

namespace sleepysim {
namespace {

class TraceEntries {
 public:
  explicit TraceEntries(const Outcome& outcome) : record_(outcome.record) {
    add_rosters();
    add_network(outcome.scenario.network.faults);
    add_execution(record_, -1);
    for (int slot = 0; slot < std::ssize(record_.slots); ++slot)
      add_execution(record_.slots[slot], slot);
    add_each(traced_blocks(record_), TraceEvent::block, &BlockData::made);
    if (record_.chain) add_chain(*record_.chain);
  }

  std::vector<TraceEntry> sorted() && {
    std::ranges::sort(entries_, {}, [](const TraceEntry& entry) {
      return std::tuple(entry.time, entry.round, entry.event, entry.slot, entry.index);
    });
    return std::move(entries_);
  }

 private:
  /// Leaves out what would come after the run.
  void add_at(Time time, TraceEvent event, int index) {
    if (record_.rounds.empty() || time > end_of_run(record_)) return;
    const Time round = std::min<Time>(time / record_.delta, std::ssize(record_.rounds) - 1);
    entries_.push_back({time, static_cast<Round>(round), event, index});
  }

  template <typename Item, typename TimeOf>
  void add_each(const std::vector<Item>& items, TraceEvent event, TimeOf time_of) {
    for (int index = 0; index < std::ssize(items); ++index)
      add_at(std::invoke(time_of, items[index]), event, index);
  }

  void add_rosters() {
    for (Round round = 0; round < std::ssize(record_.rounds); ++round) {
      entries_.push_back({round * record_.delta, round, TraceEvent::round});
      const std::vector<Shift>& shifts = record_.rounds[round].shifts;
      for (int shift = 0; shift < std::ssize(shifts); ++shift)
        entries_.push_back({shifts[shift].time, round, TraceEvent::shift, shift});
    }
    for (PartyId party = 0; party < std::ssize(record_.parties); ++party) {
      const std::optional<Corrupted>& fell = record_.parties[party].corrupted;
      if (!fell || fell->from() == 0) continue;
      // Under skew, a round protocol's steps are over once the slowest clock has had its own.
      const bool waits = fell->after_step && !record_.instance->info().event_driven;
      entries_.push_back({fell->round * record_.delta + (waits ? record_.longest_lag() : 0),
                          fell->round,
                          fell->after_step ? TraceEvent::fall : TraceEvent::opening_fall, party});
    }
  }

  void add_network(const FaultsSpec& faults) {
    int number = 0;
    const auto add_fault = [&](const auto& fault) {
      add_at(fault.from, TraceEvent::fault_start, number);
      add_at(fault.until, TraceEvent::fault_end, number++);
    };
    std::ranges::for_each(faults.partitions, add_fault);
    std::ranges::for_each(faults.links, add_fault);
    if (faults.gst) add_at(*faults.gst, TraceEvent::gst, 0);
  }

  void add_execution(const Record& own, int slot) {
    const Round first = std::max(slot, 0) * record_.instance->rounds_per_slot();
    const auto add = [&](Time time, Round round, TraceEvent event, int index) {
      entries_.push_back({first * record_.delta + time, first + round, event, index, slot});
    };
    const bool by_turns = !own.reactions.empty();
    for (int index = 0; index < std::ssize(own.reactions); ++index) {
      const Time time = own.reactions[index].time;
      add(time, static_cast<Round>(time / own.delta), TraceEvent::turn, index);
    }
    for (int index = 0; index < std::ssize(own.dispatches); ++index) {
      const Dispatch& dispatch = own.dispatches[index];
      if (by_turns && !dispatch.corrupt) continue;
      // In a round in which parties fall after their step, the adversary's messages follow that.
      const bool follows =
          dispatch.corrupt && !own.rounds[dispatch.round].corrupted_after_step.empty();
      add(dispatch.time, dispatch.round, follows ? TraceEvent::corrupt_send : TraceEvent::send,
          index);
    }
    for (PartyId party = 0; party < std::ssize(own.parties) && !by_turns; ++party) {
      const PartyRecord& fate = own.parties[party];
      if (fate.decision) add(fate.decision->time, fate.decision->round, TraceEvent::decide, party);
      if (!fate.halted) continue;
      // The record has a halt's round alone. One inside a round comes with a decision.
      const Time step = *fate.halted * own.delta + own.clock_lag(party);
      add(std::max(step, fate.decision.value_or(Decision{}).time), *fate.halted, TraceEvent::halt,
          party);
    }
  }

  void add_chain(const ChainRecord& chain) {
    add_each(chain.preferences, TraceEvent::prefer, &ChainMove::time);
    add_each(chain.reorgs, TraceEvent::reorg, &Reorg::time);
    add_each(chain.confirmations, TraceEvent::confirm, &ChainMove::time);
    add_each(chain.log, TraceEvent::confirmed_by_all, &Confirmation::by_all);
    if (chain.conflict) add_at(chain.conflict->later.time, TraceEvent::conflict, 0);
  }

  const Record& record_;
  std::vector<TraceEntry> entries_;
};

}  // namespace

std::vector<const BlockData*> traced_blocks(const Record& record) {
  if (!record.blocks) return {};
  std::vector<const BlockData*> blocks = record.blocks->all();
  std::erase(blocks, &record.blocks->genesis());
  std::ranges::stable_sort(blocks, {}, &BlockData::height);
  return blocks;
}

std::vector<TraceEntry> trace_entries(const Outcome& outcome) {
  return TraceEntries(outcome).sorted();
}

}  // namespace sleepysim
