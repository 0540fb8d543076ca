#include "protocols/responsive/hotstuff.hpp"

namespace sleepysim {

const RegisterProtocol<HotStuff> hotstuff_registration({
    .name = "hotstuff",
    .summary = "Partially synchronous consensus in 7 message delays, by way of the leader",
    .problem = Problem::broadcast,
    .participation = Participation::static_set,
    .resilience = Rho(1, 3),
    .latency = 7,
    .provenance = "Yin, Malkhi, Reiter, Gueta, Abraham: basic HotStuff. Rules confirmed in the "
                  "paper; the timers are derived",
    .corruption = CorruptionModel::kept_keys,
    .synchrony = SynchronyModel::partially_synchronous,
    .options = HotStuff::options(HotStuff::default_timeout),
});

HotStuff::HotStuff(Setup& setup, const std::vector<std::string>& phases)
    : HotStuffViews(setup, phases, false),
      certificate_(setup.declare({.name = "certificate",
                                  .signer = Signer::rotating_leader,
                                  .holds = Holds::nothing,
                                  .carries = phases,
                                  .per_view = true})) {
  // The view that is under way, one for each corrupt leader, and a good one.
  setup.claim_liveness(longest_view() + timeout_, longest_view());
  for (std::size_t phase = 0; phase < votes_.size(); ++phase) {
    on_quorum(votes_[phase], quorum_,
              [this, phase](Turn& turn, Messages votes) { take_certificate(turn, votes, phase); });
  }
}

void HotStuff::take_certificate(Turn& turn, Messages votes, std::size_t phase) const {
  const Block block = block_of(votes.content());
  const int view = votes.content().stamp();
  const PartyId leader = turn.leader_of(view);
  if (turn.party() == leader)
    turn.multicast({.kind = certificate_, .carried = votes, .stamp = view});
  if (phase == 0) keep_highest(turn, votes);

  const std::size_t phases_left = votes_.size() - 1 - phase;
  if (phases_left == 0) {
    finalize(turn, block, turn.party() == leader ? Messages() : votes);
    if (!turn.has_decided()) open(turn, view + 1, votes);
    return;
  }
  open(turn, view, votes);
  if (view < turn.view_number()) return;
  if (phases_left == 1) lock(turn, block);
  turn.send(leader, {votes_[phase + 1], block.value()});
}

}  // namespace sleepysim
