#include "studies/search/simplify.hpp"

#include <algorithm>

#include "adversaries/party_picks.hpp"

namespace sleepysim::search {

namespace {

/// Collects copies of an attack, each with one edit.
class Variants {
 public:
  Variants(Attack attack, const Target& target) : attack_(std::move(attack)), target_(target) {}

  std::vector<Attack> all() && {
    drop_each(attack_.script.personas);
    drop_each(attack_.script.send);
    merge_sends();
    using Names = std::array<Value, 3>;
    for (const Names& names : {Names{0, 0, 1}, Names{0, 1, 1}, Names{0, 1, 0}, Names{1, 0, 1}}) {
      rename_values(variants_.emplace_back(attack_), names);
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
    return std::move(variants_);
  }

 private:
  /// `part` lies inside `attack_`, which is left as it was.
  template <typename Part>
  void replace(Part& part, Part simpler) {
    std::swap(part, simpler);
    variants_.push_back(attack_);
    std::swap(part, simpler);
  }

  template <typename Item>
  void drop_each(std::vector<Item>& items) {
    for (std::size_t index = items.size(); index-- > 0;) {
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

  void simplify_audience(PartySet& audience) {
    if (audience != target_.everyone()) replace(audience, target_.everyone());
    if (!(audience & attack_.corrupt).empty()) replace(audience, audience - attack_.corrupt);
    thin(audience);
  }

  /// One send may do the work of two, given the signers and the audience of both.
  void merge_sends() {
    const std::vector<ScriptedSend> sends = attack_.script.send;
    for (std::size_t kept = 0; kept < sends.size(); ++kept) {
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
      if (round >= last_change(lists) && lists.back().second == rest) break;
      PartiesByRound shorter = lists;
      set_from(shorter, round, rest);
      replace(lists, std::move(shorter));
    }
  }

  void simplify_sleep() {
    PartiesByRound& awake = attack_.script.awake;
    cut(awake, target_.everyone());
    for (auto& [rounds, parties] : awake) {
      for (const PartySet& sleepers : thinned(target_.everyone() - parties)) {
        replace(parties, target_.everyone() - sleepers);
      }
    }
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
    for (auto& [rounds, audience] : persona.to) simplify_audience(audience);
    for (auto& [rounds, senders] : persona.ignore) thin(senders);
    if (persona.input == Value(2)) replace(*persona.input, Value(1));
  }

  void simplify(ScriptedSend& send) {
    simplify_audience(*send.to);
    if (send.round != send.message.for_round) replace(send.round, *send.message.for_round);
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
  std::vector<Attack> variants_;
};

}  // namespace

std::vector<Attack> simpler_attacks(const Attack& attack, const Target& target) {
  return Variants(attack, target).all();
}

int detail_of(Attack attack) {
  const auto audience = [&](const PartySet& to) {
    return to.size() == attack.parties || to.empty() ? 0 : 1 + to.size();
  };
  int detail = 2 * attack.twos.size() +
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
