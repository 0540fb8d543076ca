// A sleepy chain for a corrupt share below 1/4, with one vote in each slot of two rounds. Of the
// last slot's votes, a party confirms the longest chain that over 3/4 back, and is locked on the
// longest that over half back. It votes for the leader's block if that extends its lock, or else
// for the lock.
//
// A chain with over 3/4 at one party has over half at every party from correct votes alone. So all
// correct votes extend it from then on, and nothing else gets a majority. No time is promised,
// since every correct leader may be asleep in its slot.
#include <algorithm>
#include <string>
#include <utility>

#include "sleepysim/chain.hpp"

namespace sleepysim::planted::sleeplog {
namespace {

enum class Flaw {
  none,
  lingering_votes,  // For the lock, a party's latest vote counts for two slots.
};

template <Flaw flaw>
class SleepLog : public Protocol {
 public:
  explicit SleepLog(Setup& setup)
      : rho_(setup.rho()),
        propose_(setup.declare({.name = "propose",
                                .rounds = {0},
                                .period = slot_length,
                                .signer = Signer::rotating_leader,
                                .proposes = true,
                                .names_block = true})),
        vote_(setup.declare({.name = "vote",
                             .rounds = {1},
                             .period = slot_length,
                             .holds = Holds::value_or_bottom,
                             .names_block = true})) {
    declare_chain(setup,
                  {.rounds_per_slot = slot_length, .proposal = propose_, .joining = slot_length});
  }

  void step(Turn& turn) const override {
    const Messages recent = recent_votes(turn, lock_slots);
    const Block lock = supported(turn, recent, majority(recent.count()));
    const Messages last = recent_votes(turn, 1);
    confirm(turn, supported(turn, last, rho_.quorum(last.count())));
    if (turn.round() % slot_length == 1) {
      vote(turn, lock);
    } else if (turn.is_eligible(propose_)) {
      turn.multicast(propose_, make_block(turn, lock).value());
    }
    turn.forget_before(std::max(0, turn.round() - lock_slots * slot_length));
  }

 private:
  static constexpr Round slot_length = 2;
  static constexpr int lock_slots = flaw == Flaw::lingering_votes ? 2 : 1;

  /// The votes of that many slots before this one. Of each party, those of its latest slot count.
  Messages recent_votes(const Turn& turn, int slots) const {
    const int current = turn.round() / slot_length;
    Messages votes;
    for (int slot = current - 1; slot >= std::max(0, current - slots); --slot) {
      votes = votes | turn.view().of(vote_, slot * slot_length + 1).not_from(votes.signers());
    }
    return votes;
  }

  /// The longest chain that enough parties back with their only vote.
  static Block supported(Turn& turn, Messages votes, int needed) {
    const Messages single = votes.not_from(votes.equivocators());
    if (!turn.enough("single votes", single.count(), votes.count(), needed)) return {};
    return BlockTree(turn).supported(single, needed);
  }

  void vote(Turn& turn, Block lock) const {
    const Messages proposals = turn.view().of(propose_, turn.round() - 1);
    Block choice = lock;
    if (!proposals.empty()) {
      const Block block = block_of(proposals.groups().front().content());
      if (turn.unless("the block leaves its lock", !block.extends(lock))) choice = block;
    }
    prefer(turn, choice);
    turn.multicast(vote_, choice == Block() ? bottom : choice.value());
  }

  Rho rho_;
  Kind propose_, vote_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::log,
          .participation = Participation::dynamic,
          .resilience = Rho(1, 4),
          .latency = 2,
          .halts = false};
}

const RegisterProtocol<SleepLog<Flaw::none>> sound(
    claims("sleeplog", "A sleepy chain that confirms on one slot's votes"));
const RegisterProtocol<SleepLog<Flaw::lingering_votes>> lingering_votes(
    claims("sleeplog-lingering-votes", "Sleepers' old votes count towards the lock"));

}  // namespace
}  // namespace sleepysim::planted::sleeplog
