// A sleepy agreement with three grades, for a corrupt share below 1/3. In round 0 parties vote for
// their inputs. In round 1 they vote for a value that over 2/3 of those voters chose, or for
// bottom. Over 2/3 of the second votes give grade 2, and over 1/3 give grade 1.
//
// A value with over 2/3 at one party has over half of the correct voters, and so over 1/3 at every
// party. Hence the correct second votes hold one value, and the grades differ by at most 1. Keys
// evolve, so whoever is corrupted later cannot add to a round's votes.
#include <string>
#include <utility>

#include "sleepysim/protocol.hpp"

namespace sleepysim::planted::tally {
namespace {

enum class Flaw {
  none,
  any_later_vote,  // Every vote for a round after the first counts as a second vote.
  missed_vote,     // Who wakes inside round 1 outputs the value that it is too late to vote for.
};

template <Flaw flaw>
class Tally : public Protocol {
 public:
  explicit Tally(Setup& setup)
      : rho_(setup.rho()),
        vote_(setup.declare(
            {.name = "vote", .rounds = {0}, .period = 1, .holds = Holds::value_or_bottom})) {}

  void step(Turn& turn) const override {
    if (turn.round() == 0) turn.multicast(vote_, turn.input());
    if (turn.round() == 1) turn.multicast(vote_, candidate(turn));
    if (turn.round() >= 2) turn.halt();
  }

  void decide_late(Turn& turn) const override {
    if (turn.round() < 2 || turn.has_decided()) return;
    const Messages votes = second_votes(turn.view());
    const int voters = votes.count();
    const auto [value, backers] = votes.plurality();
    if (turn.enough("votes for grade 2", backers, voters, rho_.quorum(voters))) {
      turn.decide_graded(value, 2);
    } else if (turn.enough("votes for grade 1", backers, voters, rho_.more_than_share(voters))) {
      turn.decide_graded(value, 1);
    } else {
      turn.decide_graded(bottom, 0);
    }
  }

  void on_wake(Turn& turn) const override {
    if (flaw != Flaw::missed_vote || turn.round() != 1) return decide_late(turn);
    const Value value = candidate(turn);
    if (!value.is_bottom() && !turn.has_decided()) turn.decide_graded(value, 2);
  }

 private:
  Value candidate(Turn& turn) const {
    const Messages votes = turn.view().of(vote_, 0);
    const auto [value, backers] = votes.plurality();
    return turn.enough("first votes", backers, votes.count(), rho_.quorum(votes.count())) ? value
                                                                                          : bottom;
  }

  Messages second_votes(View view) const {
    return flaw == Flaw::any_later_vote ? view.of(vote_) - view.of(vote_, 0) : view.of(vote_, 1);
  }

  Rho rho_;
  Kind vote_;
};

ProtocolInfo claims(std::string name, std::string summary) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .problem = Problem::graded_agreement,
          .participation = Participation::dynamic,
          .resilience = Rho(1, 3),
          .latency = 2,
          .corruption = CorruptionModel::evolving_keys,
          .top_grade = 2};
}

const RegisterProtocol<Tally<Flaw::none>> sound(claims("tally",
                                                       "Sleepy graded agreement from two votes"));
const RegisterProtocol<Tally<Flaw::any_later_vote>> any_later_vote(
    claims("tally-any-later-vote", "Votes signed for later rounds count as second votes"));
const RegisterProtocol<Tally<Flaw::missed_vote>> missed_vote(
    claims("tally-missed-vote", "A party that wakes too late to vote outputs its candidate"));

}  // namespace
}  // namespace sleepysim::planted::tally
