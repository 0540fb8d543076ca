#include "studies/search/space.hpp"

#include <algorithm>
#include <tuple>

#include "adversaries/party_picks.hpp"
#include "studies/search/fit.hpp"
#include "studies/search/runner.hpp"

namespace sleepysim::search {

namespace {

/// The rest of the walk, after one more choice. It returns false to end the walk.
using Continuation = std::function<bool(const Classes&)>;

/// Gives `chosen` every subset of `pool`, up to symmetry.
bool choose(PartySet& chosen, const PartySet& pool, const Classes& classes,
            const Continuation& rest) {
  std::vector<int> counts(classes.size(), 0);
  while (true) {
    PartySet subset;
    Classes finer;
    for (std::size_t index = 0; index < classes.size(); ++index) {
      const PartySet taken = lowest_parties(classes[index] & pool, counts[index]);
      subset |= taken;
      if (!taken.empty()) finer.push_back(taken);
      if (taken != classes[index]) finer.push_back(classes[index] - taken);
    }
    chosen = subset;
    if (!rest(finer)) return false;
    std::size_t digit = 0;
    while (digit < counts.size() && ++counts[digit] > (classes[digit] & pool).size()) {
      counts[digit++] = 0;
    }
    if (digit == counts.size()) return true;
  }
}

bool is_within_model(const Attack& attack, const Target& target) {
  Attack fitted = attack;
  fit(fitted, target);
  return std::ranges::all_of(attack.script.awake, [&](const auto& list) {
    return parties_in(fitted.script.awake, list.first.first) == list.second;
  });
}

std::vector<Value> values_of(const KindInfo& kind) {
  if (kind.spec.holds == Holds::nothing) return {bottom};
  if (kind.spec.holds == Holds::value) return {0, 1};
  return {0, 1, bottom};
}

/// A carried message, which in turn carries all that it can.
ScriptedMessage carrying_all(const Target& target, Kind kind, Value value, Round round, int depth) {
  const KindInfo& info = target.kind(kind);
  const Round due = latest_due(info, round).value_or(info.start);
  ScriptedMessage message = blank_message(info, target.everyone(), value, due);
  for (auto& [name, set] : message.sets) set = target.everyone();
  if (depth == 0 || (info.spec.certificate && value.is_bottom())) return message;
  for (const Kind inner : info.carries) {
    message.carry->push_back(carrying_all(target, inner, value, due - 1, depth - 1));
    if (!info.spec.certificate) message.carry->back().value.reset();
  }
  return message;
}

class Enumerator {
 public:
  Enumerator(const Target& target, Attack attack, int sends,
             const std::function<bool(const Attack&)>& visit)
      : target_(target),
        attack_(std::move(attack)),
        correct_(target.everyone() - attack_.corrupt),
        sends_(sends),
        visit_(visit) {
    // The walk holds references into both.
    attack_.script.send.reserve(sends);
    if (sleep_varies()) {
      set_from(attack_.script.awake, 1, target.everyone());
      extend_to(attack_.script.awake, target.horizon());
    }
  }

  /// Everyone is awake at the horizon, since a sleeper there would only hide what it would do.
  bool choose_sleep(Round round, const Classes& classes) {
    if (!sleep_varies() || round == target_.horizon()) return choose_send(classes);
    PartySet& awake = attack_.script.awake[round].second;
    PartySet sleepers;
    const bool whole = choose(sleepers, correct_, classes, [&](const Classes& finer) {
      awake = target_.everyone() - sleepers;
      return !is_within_model(attack_, target_) || choose_sleep(round + 1, finer);
    });
    awake = target_.everyone();
    return whole;
  }

 private:
  /// What correct parties have sent, as the sends so far leave it.
  struct Signature {
    Round round;
    Kind kind;
    Value value;
    Round for_round;
    PartySet signers;
  };

  bool sleep_varies() const {
    const Participation model = target_.participation();
    return model == Participation::dynamic || model == Participation::stable;
  }

  /// Sends come in this order, so that no set of them is met in every order.
  auto rank(const ScriptedSend& send) const {
    return std::tuple(send.round, target_.kind(send.message).kind.index, send.message.value);
  }

  /// Empty if one of the sends so far is malformed: the attack without it is walked anyway.
  std::optional<std::vector<Signature>> probe() {
    bool well_formed = true;
    const auto listen = [&](const Move&, const ScriptedSend&, Messages made, Messages) {
      well_formed = well_formed && !made.empty();
    };
    const Record& record = *runner_.run(target_, attack_, Depth::fast_path, {listen}).record;
    if (!well_formed) return std::nullopt;
    std::vector<Signature> signatures;
    for (const Dispatch& dispatch : record.dispatches) {
      if (dispatch.corrupt || dispatch.round >= target_.horizon()) continue;
      for (const Messages& group : dispatch.messages.groups()) {
        const Content content = group.content();
        signatures.push_back({dispatch.round, content.kind(), content.value(),
                              target_.kind(content.kind()).start + content.stamp(),
                              group.signers().to_set()});
      }
    }
    return signatures;
  }

  bool choose_send(const Classes& classes) {
    if (static_cast<int>(attack_.script.send.size()) == sends_) return visit_(attack_);
    const auto signatures = probe();
    if (!signatures) return true;
    for (ScriptedSend& send : possible_sends()) {
      if (!attack_.script.send.empty() && rank(send) < rank(attack_.script.send.back())) continue;
      const std::vector<PartySet> pools = prepare_carry(send, *signatures);
      const bool whole =
          complete(attack_.script.send.emplace_back(std::move(send)), pools, classes);
      attack_.script.send.pop_back();
      if (!whole) return false;
    }
    return true;
  }

  /// Every round, kind and value.
  std::vector<ScriptedSend> possible_sends() const {
    std::vector<ScriptedSend> sends;
    for (Round round = 0; round < target_.horizon(); ++round) {
      for (const KindInfo& kind : target_.kinds()) {
        const std::optional<Round> due = latest_due(kind, round);
        if (kind.in_fallback || !due) continue;
        for (const Value value : values_of(kind)) {
          sends.push_back(
              {.round = round, .to = PartySet{}, .message = blank_message(kind, {}, value, *due)});
        }
      }
    }
    return sends;
  }

  PartySet corrupt_signers(const KindInfo& kind) const {
    return kind.spec.signer == Signer::leader ? attack_.corrupt & PartySet{leader}
                                              : attack_.corrupt;
  }

  /// Gives the message a place for each kind and value that it may carry. Returns the parties
  /// whose messages can fill each place.
  std::vector<PartySet> prepare_carry(ScriptedSend& send,
                                      const std::vector<Signature>& signatures) const {
    constexpr int nesting = 3;
    ScriptedMessage& message = send.message;
    const KindInfo& kind = target_.kind(message);
    std::vector<PartySet> pools;
    for (const Kind inner : kind.carries) {
      for (const Value value : values_of(target_.kind(inner))) {
        if (kind.spec.certificate && (value != message.value || value.is_bottom())) continue;
        const ScriptedMessage& place = message.carry->emplace_back(
            carrying_all(target_, inner, value, *message.for_round - 1, nesting));
        PartySet& pool = pools.emplace_back(corrupt_signers(target_.kind(inner)));
        for (const Signature& made : signatures) {
          const bool in_time = !target_.kind(inner).stamped() || made.for_round == place.for_round;
          if (made.round <= send.round && made.kind == inner && made.value == value && in_time) {
            pool |= made.signers;
          }
        }
      }
    }
    return pools;
  }

  /// Chooses the send's sets: its signers, its audience, what it carries and what it claims.
  bool complete(ScriptedSend& send, const std::vector<PartySet>& pools, const Classes& classes) {
    ScriptedMessage& message = send.message;
    const KindInfo& kind = target_.kind(message);
    std::vector<std::pair<PartySet*, PartySet>> blanks{{&message.from, corrupt_signers(kind)},
                                                       {&*send.to, correct_}};
    for (std::size_t index = 0; index < pools.size(); ++index) {
      blanks.emplace_back(&(*message.carry)[index].from, pools[index]);
    }
    for (unsigned claims = 0; claims < 1U << kind.spec.sets.size(); ++claims) {
      for (std::size_t index = 0; index < message.sets.size(); ++index) {
        message.sets[index].second = (claims >> index & 1U) != 0 ? target_.everyone() : PartySet{};
      }
      for (int number = 0; number <= kind.spec.max_number; ++number) {
        message.number = number;
        if (!fill(blanks, 0, classes)) return false;
      }
    }
    return true;
  }

  bool fill(const std::vector<std::pair<PartySet*, PartySet>>& blanks, std::size_t index,
            const Classes& classes) {
    if (index == blanks.size()) return lacks_certificate() || choose_send(classes);
    PartySet& blank = *blanks[index].first;
    const bool may_be_empty = index >= 2;
    return choose(blank, blanks[index].second, classes, [&](const Classes& finer) {
      return (blank.empty() && !may_be_empty) || fill(blanks, index + 1, finer);
    });
  }

  bool lacks_certificate() const {
    const ScriptedMessage& message = attack_.script.send.back().message;
    return target_.kind(message).spec.certificate && message.value != bottom &&
           std::ranges::all_of(*message.carry,
                               [](const ScriptedMessage& inner) { return inner.from.empty(); });
  }

  const Target& target_;
  Attack attack_;
  PartySet correct_;
  int sends_;
  const std::function<bool(const Attack&)>& visit_;
  Runner runner_{{}};
};

}  // namespace

std::vector<InitialState> list_initial_states(const Target& target) {
  const PartySet& everyone = target.everyone();
  Classes first{everyone};
  if (target.has_one_leader()) first = {PartySet{leader}, everyone - PartySet{leader}};
  std::vector<InitialState> starts;
  Attack attack(target.parties());
  PartySet sleepers;
  const Continuation keep = [&](const Classes& classes) {
    attack.script.awake = always(everyone - sleepers);
    if (is_within_model(attack, target)) starts.push_back({attack, classes});
    return true;
  };
  choose(attack.corrupt, everyone, first, [&](const Classes& by_corruption) {
    if (attack.corrupt.size() > target.most_corrupt()) return true;
    const PartySet correct = everyone - attack.corrupt;
    const PartySet holders = target.has_one_leader() ? correct & PartySet{leader} : correct;
    return choose(attack.ones, holders, by_corruption, [&](const Classes& by_input) {
      return choose(sleepers, correct, by_input, keep);
    });
  });
  for (InitialState& start : starts) fit(start.attack, target);
  // More corrupt parties leave fewer sleepers to choose, and are likelier to do harm.
  std::ranges::stable_sort(starts, std::greater{},
                           [](const InitialState& start) { return start.attack.corrupt.size(); });
  return starts;
}

bool for_each_attack(const Target& target, const InitialState& start, int sends,
                     const std::function<bool(const Attack&)>& visit) {
  if (sends > 0 && start.attack.corrupt.empty()) return true;
  return Enumerator(target, start.attack, sends, visit).choose_sleep(1, start.classes);
}

}  // namespace sleepysim::search
