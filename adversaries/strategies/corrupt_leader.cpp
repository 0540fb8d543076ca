// Lets the leader speak as a correct party, corrupts it at once, and has it say the opposite too.
#include "adversaries/strategies/toolkit.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim::strategies {
namespace {

class CorruptLeader : public Adversary {
 public:
  explicit CorruptLeader(StrategySettings& settings)
      : round_(static_cast<Round>(settings.integer("round", 0, 0, limits::rounds))),
        share_(settings.share("to", 0.5)) {}

  void act(Move& move) override {
    if (move.round() < round_) return;
    if (move.within_bound({move.leader()})) move.corrupt({move.leader()});
    if (!move.corrupt().contains(move.leader())) return;
    Backing rival(move, move.corrupt(), rivals_of(move).underdog);
    Messages said = rival.all_due();
    for (const KindInfo& kind : move.kinds()) {
      if (kind.spec.signer == Signer::leader && kind.due(0)) said = said | rival.of(kind);
    }
    move.send(said, share_of_correct(move, share_));
  }

 private:
  /// The leader falls after its step in this round, or in the first later one with room for it.
  Round round_;
  double share_;
};

const RegisterStrategy<CorruptLeader> corrupt_leader({
    .name = "corrupt-leader",
    .summary = "Corrupts the leader once it has spoken, and backs another value",
    .adaptive = true,
});

}  // namespace
}  // namespace sleepysim::strategies
