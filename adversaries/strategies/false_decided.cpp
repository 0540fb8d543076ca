// The corrupt parties only ever claim to have decided, and on the losing value. Being otherwise
// silent, they add to the count of such claims and not to the total that it is held against.
#include <algorithm>

#include "adversaries/strategies/toolkit.hpp"

namespace sleepysim::strategies {
namespace {

bool named_as_claim(const KindInfo& kind) {
  return kind.spec.name.starts_with("decid") || kind.spec.name.starts_with("decis");
}

/// A protocol with no kind so named gets whatever values it sends in the round of its decision.
/// Where no round is that of the decision, it gets the last declared kind that holds a value.
bool claims_decision(const KindInfo& kind, const Observation& seen) {
  if (std::any_of(seen.kinds().begin(), seen.kinds().end(), named_as_claim)) {
    return named_as_claim(kind);
  }
  if (!is_one_shot_in_rounds(seen)) {
    const auto last =
        std::find_if(seen.kinds().rbegin(), seen.kinds().rend(),
                     [](const auto& each) { return each.spec.holds != Holds::nothing; });
    return last != seen.kinds().rend() && last->kind == kind.kind;
  }
  return kind.spec.holds != Holds::nothing && seen.round() == claimed_latency(seen);
}

class FalseDecided : public Adversary {
 public:
  explicit FalseDecided(StrategySettings& settings) : share_(settings.share("to", 0.5)) {}

  void act(Move& move) override {
    for (const KindInfo* kind : due_kinds(move)) {
      if (!claims_decision(*kind, move)) continue;
      const auto [favourite, underdog] = rivals_of(move);
      const bool underdog_leads = move.sent().of(kind->kind).plurality().value == underdog;
      Backing lie(move, move.corrupt(), underdog_leads ? favourite : underdog);
      move.send(lie.of(*kind), share_of_correct(move, share_));
    }
  }

 private:
  double share_;
};

const RegisterStrategy<FalseDecided> false_decided({
    .name = "false-decided",
    .summary = "Sends nothing but false claims to have decided",
    .needs_corrupt_leader = true,
});

}  // namespace
}  // namespace sleepysim::strategies
