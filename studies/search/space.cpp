#include "studies/search/space.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "adversaries/party_picks.hpp"
#include "studies/search/runner.hpp"
#include "support/text.hpp"

namespace sleepysim::search {

namespace {

/// The rest of the walk, after one more choice. It returns false to end the walk.
using Rest = std::function<bool(const Classes&)>;

/// Gives `chosen` every subset of `pool`, up to symmetry.
bool choose(PartySet& chosen, const PartySet& pool, const Classes& classes, const Rest& rest) {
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
  for (Round round = 0; round <= attack.asleep.settled(); ++round) {
    if (fitted.asleep.at(round) != attack.asleep.at(round)) return false;
  }
  return true;
}

std::vector<Value> values_of(const KindInfo& kind) {
  if (kind.spec.holds == Holds::nothing) return {bottom};
  if (kind.spec.holds == Holds::value) return {0, 1};
  return {0, 1, bottom};
}

/// A carried message, which in turn carries all that it can.
Recipe laden(const Target& target, Kind kind, Value value, Round round, int depth) {
  const KindInfo& info = target.kind(kind);
  Recipe recipe{.kind = kind, .from = target.everyone(), .value = value};
  recipe.sets = {target.everyone(), target.everyone()};
  recipe.for_round = latest_due(info, round).value_or(info.start);
  if (depth == 0 || (info.spec.certificate && value.is_bottom())) return recipe;
  for (const Kind inner : info.carries) {
    recipe.carry.push_back(laden(target, inner, value, recipe.for_round - 1, depth - 1));
    if (!info.spec.certificate) recipe.carry.back().value.reset();
  }
  return recipe;
}

class Walk {
 public:
  Walk(const Target& target, Attack attack, int sends,
       const std::function<bool(const Attack&)>& visit)
      : target_(target),
        attack_(std::move(attack)),
        correct_(target.everyone() - attack_.corrupt),
        sends_(sends),
        visit_(visit) {
    // The walk holds references into both.
    attack_.sends.reserve(sends);
    if (sleep_varies()) attack_.asleep.rounds.resize(target.horizon() + 1);
  }

  /// Everyone is awake at the horizon, since a sleeper there would only hide what it would do.
  bool choose_sleep(Round round, const Classes& classes) {
    if (!sleep_varies() || round == target_.horizon()) return choose_send(classes);
    PartySet& sleepers = attack_.asleep.rounds[round];
    const bool whole = choose(sleepers, correct_, classes, [&](const Classes& finer) {
      return !is_within_model(attack_, target_) || choose_sleep(round + 1, finer);
    });
    sleepers = {};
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
  static auto rank(const Send& send) {
    return std::tuple(send.round, send.message.kind.index, send.message.value);
  }

  /// Empty if one of the sends so far is malformed: the attack without it is walked anyway.
  std::optional<std::vector<Signature>> probe() {
    bool well_formed = true;
    const auto listen = [&](const Move&, const Send&, Messages made) {
      well_formed = well_formed && !made.empty();
    };
    const Record& record = *prober_.run(target_, attack_, Depth::fast_path, listen).record;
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
    if (static_cast<int>(attack_.sends.size()) == sends_) return visit_(attack_);
    const auto signatures = probe();
    if (!signatures) return true;
    for (Send& send : menu()) {
      if (!attack_.sends.empty() && rank(send) < rank(attack_.sends.back())) continue;
      const std::vector<PartySet> pools = prepare_carry(send, *signatures);
      const bool whole = complete(attack_.sends.emplace_back(std::move(send)), pools, classes);
      attack_.sends.pop_back();
      if (!whole) return false;
    }
    return true;
  }

  /// Every round, kind and value.
  std::vector<Send> menu() const {
    std::vector<Send> sends;
    for (Round round = 0; round < target_.horizon(); ++round) {
      for (const KindInfo& kind : target_.kinds()) {
        const std::optional<Round> due = latest_due(kind, round);
        if (kind.in_fallback || !due) continue;
        for (const Value value : values_of(kind)) {
          sends.push_back({round, {}, {.kind = kind.kind, .value = value, .for_round = *due}});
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
  std::vector<PartySet> prepare_carry(Send& send, const std::vector<Signature>& signatures) const {
    constexpr int nesting = 3;
    Recipe& message = send.message;
    const KindInfo& kind = target_.kind(message.kind);
    std::vector<PartySet> pools;
    for (const Kind inner : kind.carries) {
      for (const Value value : values_of(target_.kind(inner))) {
        if (kind.spec.certificate && (value != message.value || value.is_bottom())) continue;
        const Recipe& place = message.carry.emplace_back(
            laden(target_, inner, value, message.for_round - 1, nesting));
        PartySet& pool = pools.emplace_back(corrupt_signers(target_.kind(inner)));
        for (const Signature& made : signatures) {
          const bool in_time =
              target_.kind(inner).spec.period == 0 || made.for_round == place.for_round;
          if (made.round <= send.round && made.kind == inner && made.value == value && in_time) {
            pool |= made.signers;
          }
        }
      }
    }
    return pools;
  }

  /// Chooses the send's sets: its signers, its audience, what it carries and what it claims.
  bool complete(Send& send, const std::vector<PartySet>& pools, const Classes& classes) {
    Recipe& message = send.message;
    const KindInfo& kind = target_.kind(message.kind);
    std::vector<std::pair<PartySet*, PartySet>> blanks{{&message.from, corrupt_signers(kind)},
                                                       {&send.to, correct_}};
    for (std::size_t index = 0; index < pools.size(); ++index) {
      blanks.emplace_back(&message.carry[index].from, pools[index]);
    }
    for (unsigned claims = 0; claims < 1U << kind.spec.sets.size(); ++claims) {
      message.sets[0] = (claims & 1U) != 0 ? target_.everyone() : PartySet{};
      message.sets[1] = (claims & 2U) != 0 ? target_.everyone() : PartySet{};
      for (message.number = 0; message.number <= kind.spec.max_number; ++message.number) {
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
    const Recipe& message = attack_.sends.back().message;
    return target_.kind(message.kind).spec.certificate && message.value != bottom &&
           std::ranges::all_of(message.carry,
                               [](const Recipe& inner) { return inner.from.empty(); });
  }

  const Target& target_;
  Attack attack_;
  PartySet correct_;
  int sends_;
  const std::function<bool(const Attack&)>& visit_;
  Runner prober_{{}};
};

}  // namespace

std::vector<Opening> list_openings(const Target& target) {
  const PartySet& everyone = target.everyone();
  Classes first{everyone};
  if (target.is_broadcast()) first = {PartySet{leader}, everyone - PartySet{leader}};
  std::vector<Opening> openings;
  Attack attack{.parties = target.parties()};
  const Rest keep = [&](const Classes& classes) {
    if (is_within_model(attack, target)) openings.push_back({attack, classes});
    return true;
  };
  choose(attack.corrupt, everyone, first, [&](const Classes& by_corruption) {
    if (attack.corrupt.size() > target.most_corrupt()) return true;
    const PartySet correct = everyone - attack.corrupt;
    const PartySet holders = target.is_broadcast() ? correct & PartySet{leader} : correct;
    return choose(attack.ones, holders, by_corruption, [&](const Classes& by_input) {
      return choose(attack.asleep.rounds[0], correct, by_input, keep);
    });
  });
  for (Opening& opening : openings) fit(opening.attack, target);
  // More corrupt parties leave fewer sleepers to choose, and are likelier to do harm.
  std::ranges::stable_sort(openings, std::greater{},
                           [](const Opening& opening) { return opening.attack.corrupt.size(); });
  return openings;
}

bool for_each_attack(const Target& target, const Opening& opening, int sends,
                     const std::function<bool(const Attack&)>& visit) {
  if (sends > 0 && opening.attack.corrupt.empty()) return true;
  return Walk(target, opening.attack, sends, visit).choose_sleep(1, opening.classes);
}

std::vector<std::string> describe_space(const Target& target, int sends) {
  const Round last = target.horizon() - 1;
  const std::string rounds = last == 0 ? "round 0" : fmt::format("rounds 0-{}", last);
  std::string sleep = fmt::format(
      "Every choice of sleepers in {} that the {} model and rho allow; all are awake after that.",
      rounds, name_of(target.participation()));
  if (target.participation() == Participation::static_set) sleep = "Nobody sleeps.";
  if (target.participation() == Participation::unknown) {
    sleep = "Every set of parties that rho allows to sleep throughout.";
  }
  std::vector<std::string> space;
  space.push_back(fmt::format(
      "{} parties, with every set of at most {} corrupt, and every choice of inputs from 0 and 1.",
      target.parties(), target.most_corrupt()));
  space.push_back(sleep);
  space.push_back(fmt::format(
      "At most {} in {}. In a send, any corrupt parties sign one content for any correct parties.",
      format_count(sends, "send"), rounds));
  space.emplace_back(
      "A content has any kind of the fast path that has been due by then (for its latest round, if "
      "it recurs), the value 0, 1 or bottom, and any number. A set that it claims is empty or "
      "holds everyone.");
  space.emplace_back(
      "It carries, of each kind and value, the messages of any signers. A corrupt signer's message "
      "in there has number 0, claims everyone, and carries every message for its value if it is a "
      "certificate, and else all that has been sent.");
  space.push_back(fmt::format(
      "Each execution is checked at round {}. One that {} runs on with the corrupt parties silent.",
      target.horizon(), target.fallback_start() ? "fails the hand-off" : "has undecided parties"));
  space.emplace_back(
      "Executions that differ only in the parties' ids are run once, which assumes that the fast "
      "path uses no id but the leader's, and no VRF.");
  return space;
}

}  // namespace sleepysim::search
