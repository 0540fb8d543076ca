// Rushes to tip one correct party over its threshold with as little help as will do, and then backs
// the other value with everything. The less the decider saw, the less it can show to the others.
#include <utility>

#include "adversaries/bisect.hpp"
#include "adversaries/party_picks.hpp"
#include "adversaries/strategies/toolkit.hpp"
#include "sim/model/instance.hpp"

namespace sleepysim::strategies {
namespace {

class Tip : public Adversary {
 public:
  explicit Tip(StrategySettings& settings) : informed_(settings.share("informed", 0)) {}

  void plan(Roster& roster) override {
    if (!about_to_decide_) return;
    roster.set_awake(roster.planned() | PartySet{*about_to_decide_});
    about_to_decide_.reset();
  }

  void act(Move& move) override {
    if (move.round() == 0) choose_values(move);
    if (move.corrupt().empty()) return;
    if (other_value_) {
      back_other_value(move, move.correct());
    } else if (!try_to_tip(move) && move.round() == 0) {
      prepare(move);
    }
  }

 private:
  void choose_values(const Move& move) {
    rivals_ = rivals_of(move);
    // A corrupt leader has the choice, and keeps the smaller value for later, as it wins ties.
    const bool leads =
        is_broadcast(move.protocol().problem) && move.corrupt().contains(move.leader());
    if (leads && rivals_.favourite < rivals_.underdog) {
      std::swap(rivals_.favourite, rivals_.underdog);
    }
  }

  /// Sets the stage for a decision that is still two rounds or more away.
  void prepare(Move& move) const {
    if (is_broadcast(move.protocol().problem)) {
      move.send(
          Backing(move, move.corrupt() & PartySet{move.leader()}, rivals_.favourite).all_due(),
          barely_enough(move));
    } else if (claimed_latency(move) > 1) {
      // Lending the underdog the lead keeps the favourite's own support in hand for later.
      move.send(Backing(move, move.corrupt(), rivals_.underdog).all_due(), move.correct());
    }
  }

  PartySet barely_enough(const Move& move) const {
    if (informed_ > 0) return share_of_correct(move, informed_);
    const int awake = move.awake(0).size();
    return share_of_correct(move, awake > 0 ? 1.0 * move.rho().quorum(awake) / awake : 1);
  }

  bool try_to_tip(Move& move) {
    const std::optional<PartyId> target = first_undecided(move);
    return target && (tip(move, *target, rivals_.favourite, rivals_.underdog) ||
                      tip(move, *target, rivals_.underdog, rivals_.favourite));
  }

  static std::optional<PartyId> first_undecided(const Move& move) {
    for (const PartyId party : move.awake(move.round())) {
      if (!move.decision(party) && move.correct().contains(party)) return party;
    }
    return std::nullopt;
  }

  bool tip(Move& move, PartyId target, Value value, Value other) {
    const auto help = [&](int helpers) {
      return Backing(move, lowest_parties(move.corrupt(), helpers), value).all_due();
    };
    const auto enough = [&](int helpers) {
      return move.would_decide(target, help(helpers)) == value;
    };
    const int all = move.corrupt().size();
    if (!enough(0)) {
      if (!enough(all)) return false;
      move.send(help(least_passing(1, all, enough)), {target});
    }
    about_to_decide_ = target;
    other_value_ = other;
    back_other_value(move, move.correct() - PartySet{target});
    return true;
  }

  void back_other_value(Move& move, const PartySet& to) const {
    move.send(Backing(move, move.corrupt(), other_value_.value_or(bottom)).all_due(), to);
  }

  /// The share that a corrupt leader informs. Zero for just over 1 - rho.
  double informed_;
  Rivals rivals_;
  /// It is kept awake for the round in which it decides.
  std::optional<PartyId> about_to_decide_;
  /// Set once a party has been tipped.
  std::optional<Value> other_value_;
};

const RegisterStrategy<Tip> tip({
    .name = "tip",
    .summary = "Tips one party into deciding, then backs the other value",
    .needs_corrupt_leader = true,
});

}  // namespace
}  // namespace sleepysim::strategies
