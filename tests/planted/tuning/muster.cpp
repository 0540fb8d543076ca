// Sleepy graded agreement in one round, for a corrupt share below 1/4. Those awake in round 0 vote.
// Whenever a party is next awake it outputs the commonest value, with grade 1 if that has over 3/4
// of the voters that it knows.
//
// Say h correct parties vote, and f < h/3 are corrupt in round 0. With evolving keys no others can
// ever vote. Grade 1 takes more than (3h - f)/4 > (h + f)/2 correct votes, which every party sees
// and no other value can match.
#include <string>
#include <utility>
#include <vector>

#include "sleepysim/protocol.hpp"

namespace sleepysim::planted::muster {
namespace {

enum class Flaw {
  none,
  repeated_vote,  // Voters repeat themselves in round 1, so that round's key signs a vote too.
  short_backlog,  // A party that wakes late stops reading once a majority of all have voted.
};

template <Flaw flaw>
class Muster : public Protocol {
 public:
  explicit Muster(Setup& setup)
      : parties_(setup.parties()),
        rho_(setup.rho()),
        vote_(setup.declare({.name = "vote", .rounds = voting_rounds()})) {}

  void step(Turn& turn) const override {
    bool& has_voted = turn.memory<bool>();
    if (turn.round() == 0) {
      has_voted = true;
      return turn.multicast(vote_, turn.input());
    }
    if (flaw == Flaw::repeated_vote && has_voted && turn.round() == 1) {
      turn.multicast(vote_, turn.input());
    }
    turn.halt();
  }

  void decide_late(Turn& turn) const override {
    if (turn.round() == 0) return;
    const bool skims = flaw == Flaw::short_backlog && turn.round() > 1;
    const Messages votes = skims ? first_majority(turn) : turn.view().of(vote_);
    const auto [value, voters] = votes.plurality();
    const bool is_sure = turn.enough("votes", voters, votes.count(), rho_.quorum(votes.count()));
    turn.decide_graded(value, is_sure ? 1 : 0);
  }

 private:
  static std::vector<Round> voting_rounds() {
    if (flaw == Flaw::repeated_vote) return {0, 1};
    return {0};
  }

  Messages first_majority(const Turn& turn) const {
    Messages votes;
    for (const Arrival& arrival : turn.arrivals(vote_)) {
      if (votes.count() < majority(parties_)) votes = votes | arrival.message;
    }
    return votes;
  }

  int parties_;
  Rho rho_;
  Kind vote_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::graded_agreement,
          .participation = Participation::dynamic,
          .resilience = Rho(1, 4),
          .latency = 1,
          .corruption = CorruptionModel::evolving_keys};
}

const RegisterProtocol<Muster<Flaw::none>> sound(claims("muster",
                                                        "Sleepy graded agreement from one vote"));
const RegisterProtocol<Muster<Flaw::repeated_vote>> repeated_vote(
    claims("muster-repeated-vote", "A vote may be signed again in round 1"));
const RegisterProtocol<Muster<Flaw::short_backlog>> short_backlog(
    claims("muster-short-backlog", "A party that wakes late reads only the first majority"));

}  // namespace
}  // namespace sleepysim::planted::muster
