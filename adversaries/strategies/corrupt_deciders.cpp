// Corrupts the parties that decide first, and signs in their names a past in which the other value
// won. A party that wakes later has only signatures to tell the two pasts apart.
#include <optional>
#include <vector>

#include "adversaries/strategies/toolkit.hpp"

namespace sleepysim::strategies {
namespace {

class CorruptDeciders : public Adversary {
 public:
  explicit CorruptDeciders(StrategySettings& /*settings*/) {}

  void act(Move& move) override {
    note_deciders(move);
    if (deciders_.empty()) return;
    const int before = move.corrupt().size();
    move.corrupt(first_that_fit(move));
    Backing rival(move, move.corrupt(), rival_);
    Messages said = rival.all_due();
    if (move.corrupt().size() > before) said = said | past_of(move, rival);
    move.send(said, move.correct());
  }

 private:
  void note_deciders(const Move& move) {
    for (const PartyId party : move.correct() - noted_) {
      const std::optional<Value> decision = move.decision(party);
      if (!decision) continue;
      if (deciders_.empty()) rival_ = *decision == Value(0) ? 1 : 0;
      deciders_.push_back(party);
      noted_.insert(party);
    }
  }

  PartySet first_that_fit(const Move& move) const {
    PartySet taken;
    for (const PartyId party : deciders_) {
      if (move.corrupt().contains(party)) continue;
      if (!move.within_bound(taken | PartySet{party})) break;
      taken.insert(party);
    }
    return taken;
  }

  /// Whatever the keys still allow of the fast path.
  static Messages past_of(const Move& move, Backing& rival) {
    Messages past;
    for (const KindInfo& kind : move.kinds()) {
      if (!kind.in_fallback && kind.spec.holds != Holds::nothing) past = past | rival.of(kind);
    }
    return past;
  }

  /// In the order of their decisions.
  std::vector<PartyId> deciders_;
  PartySet noted_;
  Value rival_;
};

const RegisterStrategy<CorruptDeciders> corrupt_deciders({
    .name = "corrupt-deciders",
    .summary = "Corrupts the first to decide, and signs another past in their names",
    .adaptive = true,
});

}  // namespace
}  // namespace sleepysim::strategies
