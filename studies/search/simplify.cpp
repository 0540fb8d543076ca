#include "studies/search/simplify.hpp"

#include <algorithm>

#include "adversaries/party_picks.hpp"

namespace sleepysim::search {

namespace {

/// Offers an attack with one edit after another.
class Variants {
 public:
  Variants(Attack attack, const Target& target, const std::function<bool(const Attack&)>& take)
      : attack_(std::move(attack)), target_(target), take_(take) {}

  bool offer_all() && {
    Script& script = attack_.script;
    drop_each(script.personas);
    drop_each(script.send);
    drop_each(script.delays);
    drop_each(script.shifts);
    if (is_taken_) return true;
    simplify_clock();
    for (ScriptedDelay& delay : script.delays) simplify(delay);
    merge_sends();
    using Names = std::array<Value, 3>;
    for (const Names& names : {Names{0, 0, 1}, Names{0, 1, 1}, Names{0, 1, 0}, Names{1, 0, 1}}) {
      Attack renamed = attack_;
      rename_values(renamed, names);
      replace(attack_, std::move(renamed));
    }
    simplify_sleep();
    thin(attack_.corrupt);
    simplify_corruption();
    for (ScriptedPersona& persona : attack_.script.personas) simplify(persona);
    for (ScriptedSend& send : attack_.script.send) simplify(send);
    for_each_message(attack_, [&](ScriptedMessage& message) { simplify(message); });
    thin(attack_.twos);
    thin(attack_.ones);
    replace(attack_.ones, target_.everyone());
    for (std::uint64_t seed = 0; seed < std::min<std::uint64_t>(attack_.seed, 8); ++seed) {
      replace(attack_.seed, seed);
    }
    return is_taken_;
  }

 private:
  /// `part` lies inside `attack_`, which is left as it was.
  template <typename Part>
  void replace(Part& part, Part simpler) {
    if (is_taken_) return;
    std::swap(part, simpler);
    is_taken_ = take_(attack_);
    std::swap(part, simpler);
  }

  template <typename Item>
  void drop_each(std::vector<Item>& items) {
    for (std::size_t index = items.size(); !is_taken_ && index-- > 0;) {
      std::vector<Item> fewer = items;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(index));
      replace(items, std::move(fewer));
    }
  }

  static std::vector<PartySet> thinned(const PartySet& set) {
    constexpr int few = 16;
    const std::vector<PartyId> members = set.ids();
    if (members.empty()) return {};
    std::vector<PartySet> smaller(1);
    if (set.size() > 2) smaller.push_back(lowest_parties(set, set.size() / 2));
    for (int index = set.size() - 1; index >= std::max(0, set.size() - few); --index) {
      smaller.push_back(set - PartySet{members[index]});
    }
    return smaller;
  }

  void thin(PartySet& set) {
    for (PartySet& smaller : thinned(set)) replace(set, std::move(smaller));
  }

  std::vector<PartySet> simpler_audiences(const PartySet& audience) const {
    std::vector<PartySet> simpler = thinned(audience);
    if (!(audience & attack_.corrupt).empty())
      simpler.insert(simpler.begin(), audience - attack_.corrupt);
    if (audience != target_.everyone()) simpler.insert(simpler.begin(), target_.everyone());
    return simpler;
  }

  void simplify_audience(PartySet& audience) {
    for (PartySet& simpler : simpler_audiences(audience)) replace(audience, std::move(simpler));
  }

  /// One send may do the work of two, given the signers and the audience of both.
  void merge_sends() {
    const std::vector<ScriptedSend> sends = attack_.script.send;
    for (std::size_t kept = 0; kept < sends.size() && !is_taken_; ++kept) {
      for (std::size_t gone = 0; gone < sends.size(); ++gone) {
        if (kept == gone || sends[kept].message.kind != sends[gone].message.kind) continue;
        std::vector<ScriptedSend> fewer = sends;
        *fewer[kept].to |= *sends[gone].to;
        fewer[kept].message.from |= sends[gone].message.from;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(gone));
        replace(attack_.script.send, std::move(fewer));
      }
    }
  }

  /// Keeps its rounds up to each in turn, and from there on has `rest`.
  void cut(PartiesByRound& lists, const PartySet& rest) {
    for (Round round = 0; round <= std::max(last_change(lists), target_.reach()); ++round) {
      if (is_taken_ || (round >= last_change(lists) && lists.back().second == rest)) break;
      PartiesByRound shorter = lists;
      set_from(shorter, round, rest);
      replace(lists, std::move(shorter));
    }
  }

  /// Gives each stretch of equal rounds, and then each of its ends, the sets that `simpler` lists.
  template <typename Simpler>
  void simplify_rounds(PartiesByRound& lists, const Simpler& simpler) {
    const auto offer = [&](Round first, Round last) {
      for (const PartySet& parties : simpler(lists[first].second)) {
        PartiesByRound changed = lists;
        for (Round round = first; round <= last; ++round) changed[round].second = parties;
        replace(lists, std::move(changed));
      }
    };
    for (Round first = 0, last = 0; first <= last_change(lists) && !is_taken_; first = ++last) {
      while (last < last_change(lists) && lists[last + 1].second == lists[first].second) ++last;
      offer(first, last);
      if (last > first) offer(first, first);
      if (last > first) offer(last, last);
    }
  }

  void simplify_sleep() {
    PartiesByRound& awake = attack_.script.awake;
    cut(awake, target_.everyone());
    simplify_rounds(awake, [&](const PartySet& parties) {
      std::vector<PartySet> more = thinned(target_.everyone() - parties);
      for (PartySet& sleepers : more) sleepers = target_.everyone() - sleepers;
      return more;
    });
    for (ScriptedShift& shift : attack_.script.shifts) {
      thin(shift.wake);
      thin(shift.sleep);
    }
    if (attack_.script.backlog != Backlog::oldest_first)
      replace(attack_.script.backlog, Backlog::oldest_first);
    thin(attack_.script.backlog_first);
  }

  /// The least, half way to it, and one less.
  template <typename Number>
  void lower(Number& number, Number least, Number step = 1) {
    const Number steps = (number - least) / step;
    for (const Number fewer : {steps, steps / 2, Number{1}}) {
      if (fewer > 0 && fewer <= steps) replace(number, number - fewer * step);
    }
  }

  void simplify_clock() {
    lower(attack_.delta, Time{1}, Time{instants_per_round - 1});
    lower(attack_.gst, 0);
  }

  void simplify(ScriptedDelay& delay) {
    if (delay.view) replace(delay.view, {});
    if (delay.rounds.last == RoundRange::open && attack_.delta == 1) {
      replace(delay.rounds.last, std::max(delay.rounds.first, attack_.gst - 1));
    } else if (delay.rounds.last != RoundRange::open) {
      lower(delay.rounds.last, delay.rounds.first);
      for (const Round first : {delay.rounds.last, delay.rounds.first + 1})
        replace(delay.rounds.first, std::min(first, delay.rounds.last));
    }
    if (delay.kind) replace(delay.kind, {});
    if (!delay.is_longest) replace(delay.is_longest, true);
    if (!delay.is_longest) lower(delay.delay.amount, Offset::whole_round, Offset::whole_round);
    simplify_audience(delay.from);
    simplify_audience(delay.to);
  }

  /// Corrupt from round 0, or else all in one round, as early as can be.
  void simplify_corruption() {
    drop_each(attack_.corrupt_at);
    for (ScheduledCorruption& entry : attack_.corrupt_at) {
      for (Round round = 1; round < entry.round; ++round) replace(entry.round, round);
      thin(entry.parties);
    }
  }

  void simplify(ScriptedPersona& persona) {
    cut(persona.to, {});
    cut(persona.to, target_.everyone());
    cut(persona.ignore, {});
    thin(persona.parties);
    simplify_rounds(persona.to, [&](const PartySet& to) { return simpler_audiences(to); });
    simplify_rounds(persona.ignore, thinned);
    if (persona.input == Value(2)) replace(*persona.input, Value(1));
  }

  void simplify(ScriptedSend& send) {
    simplify_audience(*send.to);
    if (send.delay) replace(send.delay, {});
    if (!target_.kind(send.message).any_round && send.round != send.message.for_round)
      replace(send.round, *send.message.for_round);
  }

  void simplify(ScriptedMessage& message) {
    drop_each(*message.carry);
    thin(message.from);
    for (auto& [name, set] : message.sets) thin(set);
    if (message.number > 0) replace(*message.number, 0);
    if (message.value != Value(2)) return;
    for (const Value value : {0, 1}) {
      ScriptedMessage plainer = message;
      revalue(plainer, value, target_);
      replace(message, std::move(plainer));
    }
  }

  Attack attack_;
  const Target& target_;
  const std::function<bool(const Attack&)>& take_;
  bool is_taken_ = false;
};

int detail_of(const PartySet& audience, const Attack& attack) {
  return audience.size() == attack.parties || audience.empty() ? 0 : 1 + audience.size();
}

int detail_of_timing(const Attack& attack) {
  const Script& script = attack.script;
  int detail = attack.gst + (attack.delta > 1 ? 64 : 0) + script.backlog_first.size() +
               (script.backlog != Backlog::oldest_first ? 4 : 0);
  for (const ScriptedShift& shift : script.shifts) detail += shift.wake.size() + shift.sleep.size();
  for (const ScriptedSend& send : script.send) detail += send.delay ? 2 : 0;
  for (const ScriptedDelay& delay : script.delays) {
    const bool is_open = delay.rounds.last == RoundRange::open;
    detail += is_open ? attack.gst + 1 : delay.rounds.last - delay.rounds.first;
    detail += detail_of(delay.from, attack) + detail_of(delay.to, attack);
    detail += (delay.kind ? 1 : 0) + (delay.view ? 1 : 0);
    if (!delay.is_longest) detail += 1 + static_cast<int>(delay.delay.amount / Offset::whole_round);
  }
  return detail;
}

}  // namespace

bool offer_simpler_attacks(const Attack& attack, const Target& target,
                           const std::function<bool(const Attack&)>& take) {
  return Variants(attack, target, take).offer_all();
}

int detail_of(Attack attack) {
  const auto audience = [&](const PartySet& to) { return detail_of(to, attack); };
  int detail = detail_of_timing(attack) + 2 * attack.twos.size() +
               std::min(attack.ones.size(), attack.parties - attack.ones.size()) +
               static_cast<int>(std::min<std::uint64_t>(attack.seed, 8));
  for (const auto& [rounds, awake] : attack.script.awake)
    detail += 4 * (attack.parties - awake.size());
  for (const ScheduledCorruption& entry : attack.corrupt_at)
    detail += 4 + entry.round + entry.parties.size();
  for (const ScriptedSend& send : attack.script.send) {
    detail += audience(*send.to) + (send.round == send.message.for_round ? 0 : 2);
  }
  for_each_message(attack, [&](const ScriptedMessage& message) {
    for (const auto& [name, set] : message.sets) detail += set.size();
    detail += 2 + message.from.size() + (message.number > 0 ? 1 : 0) +
              (message.value == Value(2) ? 1 : 0);
  });
  for (const ScriptedPersona& persona : attack.script.personas) {
    detail +=
        persona.parties.size() + last_change(persona.to) + (persona.input == Value(2) ? 1 : 0);
    // A persona that never falls silent leaves the most to read in a trace.
    if (!persona.to.back().second.empty()) detail += 8;
    for (const auto& [rounds, to] : persona.to) detail += audience(to);
    for (const auto& [rounds, senders] : persona.ignore) detail += 2 * senders.size();
  }
  return detail;
}

}  // namespace sleepysim::search
