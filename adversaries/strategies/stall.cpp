// Keeps the correct parties split in the fallback, so that it decides only once a correct party
// draws the best ticket.
//
// The corrupt parties show a value of their own to just under half of the correct ones, too few to
// deliver it by relaying it. They then add their own relays, for one half's eyes only.
//
// A chain or an event-driven protocol has no fallback. There they back one value towards each half.
#include <algorithm>

#include "adversaries/kinds.hpp"
#include "adversaries/strategies/toolkit.hpp"

namespace sleepysim::strategies {
namespace {

Value smallest_unused(Messages messages) {
  std::int64_t number = 0;
  for (const Value used : messages.values()) {
    if (used == Value(number)) ++number;
  }
  return number;
}

class Stall : public Adversary {
 public:
  explicit Stall(StrategySettings& /*settings*/) {}

  void act(Move& move) override {
    if (move.round() == 0) {
      rivals_ = rivals_of(move);
      half_ = share_of_correct(move, 0.5);
    }
    if (move.corrupt().empty()) return;
    if (!is_one_shot_in_rounds(move)) return back_both(move);
    for (const KindInfo* kind : due_kinds(move)) {
      if (!kind->in_fallback && kind->spec.period == 0) {
        split_fallback_inputs(move, *kind);
      } else if (!kind->carries.empty()) {
        relay_to_half(move, *kind);
      } else if (kind->spec.ticket) {
        propose_both(move, *kind);
      } else if (kind->spec.holds != Holds::nothing) {
        plant_value(move, *kind);
      }
    }
  }

 private:
  void back_both(Move& move) const {
    move.send(Backing(move, move.corrupt(), rivals_.favourite).all_due(), half_);
    move.send(Backing(move, move.corrupt(), rivals_.underdog).all_due(), move.correct() - half_);
  }

  /// Whatever many correct parties see before the last round, they make known to all. So only a few
  /// are primed, and only in an agreement, whose correct parties have evidence of their own.
  void split_fallback_inputs(Move& move, const KindInfo& kind) const {
    Backing underdog(move, move.corrupt(), rivals_.underdog);
    if (move.round() + 1 >= move.fallback_start().value_or(0)) {
      move.send(underdog.of(kind), half_);
    } else if (move.protocol().problem == Problem::agreement &&
               move.round() + 2 == claimed_latency(move)) {
      move.send(underdog.of(kind), under_half(move));
    }
  }

  /// Midway between half of the correct parties and the fewest that the corrupt make a majority.
  static PartySet under_half(const Move& move) {
    const int awake = std::max(move.awake(move.round()).size(), 1);
    const int count = std::clamp((2 * awake - move.corrupt().size() + 2) / 4, 0, awake / 2);
    return share_of_correct(move, 1.0 * count / awake);
  }

  static void plant_value(Move& move, const KindInfo& kind) {
    const Value value =
        smallest_unused(of_kind(move.sent(), kind, latest_stamp(kind, move.round())));
    move.send(sign_all(move, move.corrupt(), {kind.kind, value}), under_half(move));
  }

  void relay_to_half(Move& move, const KindInfo& kind) const {
    move.send(sign_all(move, move.corrupt(), {kind.kind, bottom, carriable(move, kind)}), half_);
  }

  void propose_both(Move& move, const KindInfo& kind) const {
    move.send(sign_all(move, move.corrupt(), {kind.kind, rivals_.favourite}), half_);
    move.send(sign_all(move, move.corrupt(), {kind.kind, rivals_.underdog}),
              move.correct() - half_);
  }

  Rivals rivals_;
  PartySet half_;
};

/// A correct party's best ticket would end the stall, so its holder is corrupted as it shows it.
class CorruptTicket : public Stall {
 public:
  using Stall::Stall;

  void act(Move& move) override {
    for (const KindInfo* kind : due_kinds(move)) {
      if (!kind->spec.ticket) continue;
      const Messages shown = of_kind(move.sent(), *kind, latest_stamp(move, *kind, move.round()));
      const std::optional<Message> best = shown.best_ticket();
      if (best && move.within_bound({best->signer()})) move.corrupt({best->signer()});
    }
    Stall::act(move);
  }
};

const RegisterStrategy<CorruptTicket> corrupt_ticket({
    .name = "corrupt-ticket",
    .summary = "Stalls the fallback, and corrupts whoever shows the best ticket",
    .needs_corrupt_leader = true,
    .adaptive = true,
});

const RegisterStrategy<Stall> stall({
    .name = "stall",
    .summary = "Keeps the fallback from deciding for as long as it can",
    .needs_corrupt_leader = true,
});

}  // namespace
}  // namespace sleepysim::strategies
