// A party's part in a chain: the first slots and those that went wrong in full, the rest summed up.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "reports/phrases.hpp"
#include "reports/presence.hpp"
#include "reports/trace/narration.hpp"
#include "sim/chain/chain_record.hpp"
#include "support/text.hpp"

namespace sleepysim::narration {
namespace {

/// What the party did in one slot, or in several.
struct SlotTally {
  int asleep = 0;
  int timeouts = 0;
  /// How often it preferred a chain that lacks the one before.
  int switches = 0;
  /// Broadcasts in which it decided bottom.
  int empty = 0;
  /// The length of its log, if that grew.
  int height = 0;
  /// By kind.
  std::map<int, std::int64_t> sent;

  bool is_troubled() const { return timeouts + switches + empty > 0; }

  void absorb(const SlotTally& next) {
    asleep += next.asleep;
    timeouts += next.timeouts;
    switches += next.switches;
    empty += next.empty;
    height = std::max(height, next.height);
    for (const auto& [kind, count] : next.sent) sent[kind] += count;
  }

  void count_sent(const Dispatch& dispatch, PartyId party) {
    if (dispatch.relayed || !dispatch.messages.signers().contains(party)) return;
    for (const Messages group : dispatch.messages.groups()) {
      if (group.signers().contains(party)) ++sent[group.content().kind().index];
    }
  }

  void count_turn(const Reaction& turn) {
    timeouts += turn.cause == Reaction::Cause::timer ? 1 : 0;
    for (const Dispatch& dispatch : turn.dispatches) count_sent(dispatch, turn.party);
  }
};

class ChainNarrator {
 public:
  ChainNarrator(const Outcome& outcome, PartyId party)
      : outcome_(outcome),
        subject_{outcome.scenario.network, outcome.record, party},
        record_(outcome.record),
        instance_(*outcome.record.instance),
        slots_(std::max(record_.chain->slots, 1)),
        tallies_(slots_),
        turns_(slots_),
        log_lines_(slots_) {
    find_starts();
    tally_sleep();
    tally_sent();
    follow_log();
  }

  std::string tell() const {
    const std::set<int> whole = slots_told_whole();
    const int most_summed = std::max(slots_ / 10, 10);
    std::string text;
    for (int first = 0, end = 0; first < slots_; first = end) {
      const auto next_whole = whole.lower_bound(first);
      end = std::min((first / most_summed + 1) * most_summed,
                     next_whole == whole.end() ? slots_ : *next_whole);
      text += end == first ? tell_whole(end++) : sum_up(first, end);
    }
    const bool is_stuck = has_views() && record_.correct.contains(subject_.party) &&
                          record_.latest_view < instance_.parameters().slots;
    return is_stuck ? text + tell_waiting(subject_) : text;
  }

 private:
  bool has_views() const { return instance_.rounds_per_slot() == 0; }

  /// A view lasts while this party is in it. For a corrupt party, that of the first correct one.
  void find_starts() {
    starts_.assign(slots_ + 1, never);
    starts_[0] = 0;
    for (int slot = 1; slot < slots_ && !has_views(); ++slot)
      starts_[slot] = Time{slot} * instance_.rounds_per_slot() * record_.delta;
    if (!has_views()) return;
    int own = 0;
    int entered = 0;
    for (const Reaction& turn : record_.reactions) {
      const int view = std::min(turn.view, slots_ - 1);
      if (turn.party == subject_.party) turns_[std::exchange(own, view)].push_back(&turn);
      if (turn.party != subject_.party && record_.correct.contains(subject_.party)) continue;
      // The instant of entering belongs to the view that it ends.
      while (entered < view) starts_[++entered] = turn.time + 1;
    }
  }

  int slot_at(Time time) const {
    return static_cast<int>(std::ranges::upper_bound(starts_, time) - starts_.begin()) - 1;
  }

  void tally_sleep() {
    const auto sleeps = sleeps_of(record_, {subject_.party});
    for (const auto& [from, until] : sleeps[subject_.party]) {
      for (int slot = slot_at(from); slot <= slot_at(until - 1); ++slot) tallies_[slot].asleep = 1;
    }
  }

  void tally_sent() {
    const PartyId party = subject_.party;
    for (const Dispatch& dispatch : record_.dispatches) {
      // One instant may hold turns of several views.
      if (dispatch.corrupt || !has_views())
        tallies_[slot_at(dispatch.time)].count_sent(dispatch, party);
    }
    for (int slot = 0; slot < slots_; ++slot) {
      for (const Reaction* turn : turns_[slot]) tallies_[slot].count_turn(*turn);
      const Record* own = broadcast_of(slot);
      if (own == nullptr) continue;
      for (const Dispatch& dispatch : own->dispatches) tallies_[slot].count_sent(dispatch, party);
    }
  }

  const Record* broadcast_of(int slot) const {
    const bool is_kept = slot < std::ssize(record_.slots) && record_.slots[slot].instance;
    return is_kept ? &record_.slots[slot] : nullptr;
  }

  void follow_log() {
    const BlockData* head = &record_.blocks->genesis();
    for (const auto& [party, time, block] : record_.chain->preferences) {
      if (party != subject_.party) continue;
      const int dropped = head->height - common_ancestor(*head, *block).height;
      tallies_[slot_at(time)].switches += dropped > 0 ? 1 : 0;
      log_lines_[slot_at(time)][time] += line(
          "prefers",
          block->text() + (dropped > 0 ? ", and so LEAVES " + format_count(dropped, "block") : ""));
      head = block;
    }
    int height = 0;
    for (const auto& [party, time, block] : record_.chain->confirmations) {
      if (party != subject_.party) continue;
      if (!instance_.repeats_broadcast()) note_confirmation(slot_at(time), time, *block);
      for (; instance_.repeats_broadcast() && height < block->height; ++height) {
        const BlockData& added = block->ancestor(height + 1);
        tallies_[added.slot].empty = added.payload.is_bottom() ? 1 : 0;
        note_confirmation(added.slot, time, added);
      }
    }
  }

  void note_confirmation(int slot, Time time, const BlockData& block) {
    tallies_[slot].height = block.height;
    log_lines_[slot][time] +=
        line("log", fmt::format("grows to {}, ending in {}", format_count(block.height, "block"),
                                block_name(instance_, block)));
  }

  std::set<int> slots_told_whole() const {
    constexpr std::size_t most_whole = 5;
    std::set<int> whole{0, std::min(1, slots_ - 1)};
    for (int slot = 0; slot < slots_ && whole.size() < most_whole; ++slot) {
      if (tallies_[slot].is_troubled()) whole.insert(slot);
    }
    if (const std::vector<Reorg>& reorgs = record_.chain->reorgs; !reorgs.empty()) {
      // What decides a reorg was sent in the slot before.
      const int slot = slot_at(reorgs.front().time);
      whole.insert({std::max(slot - 1, 0), slot, std::min(reorgs.front().block->slot, slot)});
    }
    if (const auto& conflict = record_.chain->conflict) {
      for (const Confirmation& side : {conflict->earlier, conflict->later}) {
        whole.insert(std::min(side.block->slot, slots_ - 1));
        if (!instance_.repeats_broadcast()) whole.insert(slot_at(side.time));
      }
    } else if (outcome_.verdicts.failure() != nullptr) {
      const int stuck = record_.chain->tips[subject_.party]->height;
      whole.insert(instance_.repeats_broadcast() ? std::min(stuck, slots_ - 1)
                                                 : slot_at(never - 1));
    }
    return whole;
  }

  std::string heading(int first, int end) const {
    const char* word = has_views() ? "View" : "Slot";
    return end == first + 1 ? fmt::format("{} {}", word, first)
                            : fmt::format("{}s {}-{}", word, first, end - 1);
  }

  std::string tell_whole(int slot) const {
    std::string title = heading(slot, slot + 1);
    std::string body;
    if (instance_.repeats_broadcast()) {
      title += fmt::format(", a broadcast by party {}. Its times count from round {}",
                           instance_.leader_of(slot), slot * instance_.rounds_per_slot());
      body = tell_broadcast(slot);
    } else if (has_views()) {
      title += fmt::format(", led by party {}", instance_.leader_of(slot));
      body = tell_view(slot);
    } else {
      body = tell_slots_rounds(slot);
    }
    std::string text = title + (body.empty() ? ". Takes no turn in it.\n" : ".\n");
    for (const std::string_view each : split(body, '\n')) {
      if (!each.empty()) text += fmt::format("  {}\n", each);
    }
    return text;
  }

  std::string tell_broadcast(int slot) const {
    const Record* own = broadcast_of(slot);
    if (own == nullptr) return "";
    Instants log;
    for (const auto& [time, lines] : log_lines_[slot]) log[time - starts_[slot]] = lines;
    return tell_execution({subject_.network, *own, subject_.party}, starts_[slot]) +
           join_instants(subject_.network, log);
  }

  std::string tell_view(int view) const {
    Instants instants = tell_turns(subject_, turns_[view], view, starts_[view], starts_[view + 1]);
    for (const auto& [time, lines] : log_lines_[view]) instants[time] += lines;
    return join_instants(subject_.network, instants);
  }

  std::string tell_slots_rounds(int slot) const {
    const Round first = slot * instance_.rounds_per_slot();
    const auto end =
        static_cast<Round>(std::min(starts_[slot + 1], end_of_run(record_)) / record_.delta);
    std::vector<std::string> rounds = tell_rounds(subject_, first, end);
    if (rounds.empty()) return "";
    for (const auto& [time, lines] : log_lines_[slot])
      rounds[std::min<Time>(time / record_.delta, end - 1) - first] += lines;
    return join_rounds(rounds, first);
  }

  std::string sum_up(int first, int end) const {
    SlotTally all;
    for (int slot = first; slot < end; ++slot) all.absorb(tallies_[slot]);
    std::vector<std::string> sent;
    sent.reserve(all.sent.size());
    for (const auto& [kind, count] : all.sent)
      sent.push_back(format_thousands(count) + " " + instance_.kinds()[kind].name);
    std::string text = heading(first, end) + ".";
    if (all.asleep > 0) text += fmt::format(" Sleeps in {} of them.", all.asleep);
    text += fmt::format(" Sends {}.", sent.empty() ? "nothing" : join(sent, ", "));
    if (all.timeouts > 0) text += fmt::format(" Has {}.", format_count(all.timeouts, "timeout"));
    if (all.switches > 0)
      text += fmt::format(" Leaves its chain {}.", format_count(all.switches, "time"));
    if (all.empty > 0) text += fmt::format(" Gets {}.", format_count(all.empty, "empty block"));
    if (all.height > 0)
      return text + fmt::format(" Its log grows to {}.\n", format_count(all.height, "block"));
    return text + (record_.correct.contains(subject_.party) ? " Its log does not grow.\n" : "\n");
  }

  const Outcome& outcome_;
  Subject subject_;
  const Record& record_;
  const Instance& instance_;
  int slots_;
  /// A slot each, and `never` after the last.
  std::vector<Time> starts_;
  std::vector<SlotTally> tallies_;
  std::vector<std::vector<const Reaction*>> turns_;
  std::vector<Instants> log_lines_;
};

}  // namespace

std::string tell_chain(const Outcome& outcome, PartyId party) {
  return ChainNarrator(outcome, party).tell();
}

}  // namespace sleepysim::narration
