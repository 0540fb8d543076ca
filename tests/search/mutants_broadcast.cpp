#include "protocols/earlier/dolev_strong.hpp"
#include "protocols/paper/bb2.hpp"
#include "protocols/paper/bb2_up.hpp"
#include "protocols/paper/bb3.hpp"
#include "protocols/steps.hpp"
#include "tests/search/mutants.hpp"

namespace sleepysim::testing {
namespace {

/// Ways to get a broadcast's early decision wrong.
enum class Slip { one_lower, one_higher, no_equivocation_check, wrong_total };

constexpr int offset_of(Slip slip) {
  if (slip == Slip::one_lower) return -1;
  return slip == Slip::one_higher ? 1 : 0;
}

template <Slip slip>
void decide_with_slip(Turn& turn, Kind decided, Support votes, bool equivocated, int of,
                      int needed) {
  if (votes.value.is_bottom()) return;
  if ((slip == Slip::no_equivocation_check || turn.unless("the leader equivocated", equivocated)) &&
      turn.enough("votes", votes.count, of, needed + offset_of(slip))) {
    turn.decide(votes.value);
    turn.multicast(decided, votes.value);
  }
}

template <Slip slip>
struct Bb2Tally : Bb2 {
  using Bb2::Bb2;
  void tally(Turn& turn) const override {
    const Messages votes = turn.view().of(vote_);
    certify(turn, forward_, votes.plurality().value, votes);
    const int total = (slip == Slip::wrong_total ? votes - votes.with(bottom) : votes).count();
    decide_with_slip<slip>(turn, decided_, votes.plurality(), turn.view().of(echo_).conflicting(),
                           total, rho_.quorum(total));
  }
};

struct Bb2DecidesBottom : Bb2 {
  using Bb2::Bb2;
  void tally(Turn& turn) const override {
    Bb2::tally(turn);
    const Messages votes = turn.view().of(vote_);
    if (votes.with(bottom).count() >= rho_.quorum(votes.count())) turn.decide(bottom);
  }
};

struct Bb2LateMajority : Bb2 {
  using Bb2::Bb2;
  void decide_late(Turn& turn) const override {
    if (turn.round() < 3) return;
    const int forwarders = turn.view().of(forward_).count();
    follow_deciders(turn, turn.view().of(decided_), forwarders, majority(forwarders));
  }
};

struct Bb2CountsForwarders : Bb2 {
  using Bb2::Bb2;
  Value fallback_input(Turn& turn) const override {
    return turn.view().of(forward_).plurality().value;
  }
};

struct Bb2VotesLargest : Bb2 {
  using Bb2::Bb2;
  void vote(Turn& turn) const override {
    const Messages echoes = turn.view().of(echo_);
    certify(turn, vote_, echoes.empty() ? bottom : echoes.values().back(), echoes);
  }
};

template <Slip slip>
struct Bb2UpTally : Bb2Up {
  using Bb2Up::Bb2Up;
  void tally(Turn& turn) const override {
    const Messages votes = turn.view().of(vote_);
    const Messages counted = votes.from(attested(turn.view()));
    certify(turn, echo2_, counted.plurality().value, counted);
    const int total = (slip == Slip::wrong_total ? votes : turn.view().of(echo_)).count();
    decide_with_slip<slip>(turn, decided_, counted.plurality(), votes.conflicting(), total,
                           majority(total));
  }
};

struct Bb2UpAttestsAny : Bb2Up {
  using Bb2Up::Bb2Up;
  Parties attested(View view) const override { return view.of(echo_).signers(); }
};

template <Slip slip>
struct Bb3Tally : Bb3 {
  using Bb3::Bb3;
  void tally(Turn& turn) const override {
    const Messages votes = turn.view().of(vote_);
    const Messages counted = votes.from(attested(turn.view()));
    certify(turn, echo2_, counted.plurality().value, counted);
    const int total = (slip == Slip::wrong_total ? counted : votes).count();
    decide_with_slip<slip>(turn, decided_, counted.plurality(), votes.conflicting(), total,
                           majority(total));
  }
};

struct Bb3AttestsAny : Bb3 {
  using Bb3::Bb3;
  Parties attested(View view) const override {
    return view.of(vote_).signers() - view.of(vote_).equivocators();
  }
};

struct Bb3TrustsEcho2 : Bb3 {
  using Bb3::Bb3;
  Value fallback_input(Turn& turn) const override {
    return turn.view().of(echo2_).heaviest().value;
  }
};

/// Only from f = 4 on, so that the attack needs a long chain.
struct DolevStrongOneRoundShort : DolevStrong {
  explicit DolevStrongOneRoundShort(Setup& setup)
      : DolevStrong(setup), f(setup.rho().most_corrupt(setup.parties()) - 1) {}
  void step(Turn& turn) const override {
    DolevStrong::step(turn);
    const auto& accepted = turn.memory<std::vector<Value>>();
    if (f >= 4 && turn.round() == f) turn.decide(accepted.size() == 1 ? accepted.front() : bottom);
  }
  /// The most corrupt parties that leave two correct ones to disagree.
  int f;
};

}  // namespace

std::vector<Mutant> broadcast_mutants() {
  return {
      mutant<Bb2Tally<Slip::one_lower>>("bb2", "quorum-one-lower"),
      mutant<Bb2Tally<Slip::one_higher>>("bb2", "quorum-one-higher"),
      mutant<Bb2Tally<Slip::no_equivocation_check>>("bb2", "no-equivocation-check"),
      mutant<Bb2Tally<Slip::wrong_total>>("bb2", "bottom-votes-not-counted"),
      mutant<Bb2DecidesBottom>("bb2", "bottom-is-a-value"),
      mutant<Bb2LateMajority>("bb2", "late-rule-by-majority"),
      mutant<NoLateRule<Bb2>>("bb2", "no-late-rule"),
      mutant<Bb2CountsForwarders>("bb2", "counts-forwarders"),
      mutant<HaltsOnDeciding<Bb2>>("bb2", "decider-halts"),
      mutant<Bb2VotesLargest>("bb2", "votes-for-largest",
                              "the paper lets a party vote for any echo that it has received"),
      mutant<Bb2UpTally<Slip::one_lower>>("bb2-up", "majority-one-lower"),
      mutant<Bb2UpTally<Slip::no_equivocation_check>>("bb2-up", "no-equivocation-check"),
      mutant<Bb2UpTally<Slip::wrong_total>>("bb2-up", "majority-of-voters"),
      mutant<Bb2UpAttestsAny>("bb2-up", "attests-any-echo"),
      mutant<Bb3Tally<Slip::one_lower>>("bb3", "majority-one-lower"),
      mutant<Bb3Tally<Slip::no_equivocation_check>>("bb3", "no-equivocation-check"),
      mutant<Bb3Tally<Slip::wrong_total>>(
          "bb3", "majority-of-attested",
          "V* holds every correct voter, so its majority still holds one; and with no equivocation "
          "seen, no rival vote is attested anywhere"),
      mutant<Bb3AttestsAny>("bb3", "attests-any-vote"),
      mutant<Bb3TrustsEcho2>("bb3", "trusts-echo2"),
      mutant<DolevStrongOneRoundShort>("dolev-strong", "decides-in-round-f"),
  };
}

}  // namespace sleepysim::testing
