#include "protocols/paper/ba1.hpp"
#include "protocols/paper/ba1_static.hpp"
#include "protocols/repairs/ba2_plastic.hpp"
#include "protocols/repairs/ba2_static.hpp"
#include "protocols/repairs/ba2_up.hpp"
#include "protocols/repairs/ba2_weighted.hpp"
#include "protocols/repairs/ba3.hpp"
#include "protocols/steps.hpp"
#include "tests/search/mutants.hpp"

namespace sleepysim::testing {
namespace {

/// As `unrivalled`, but a vote need only match its rivals.
Messages unbeaten(Messages votes) {
  const Value value = votes.heaviest().value;
  if (value.is_bottom()) return {};
  const int rival = (votes - votes.with(value)).heaviest().count;
  return votes.with(value).where([rival](Content vote) { return vote.weight() >= rival; });
}

struct Ba1QuorumOneLower : Ba1 {
  using Ba1::Ba1;
  void tally(Turn& turn) const override {
    Ba1::tally(turn);
    const Messages echoes = turn.view().of(echo_);
    const auto [value, echoers] = echoes.plurality();
    // Only among many, so that it takes more than two parties with two inputs to see it.
    if (echoes.count() >= 7 && echoers == rho_.quorum(echoes.count()) - 1) turn.decide(value);
  }
};

struct Ba1LateMajority : Ba1 {
  using Ba1::Ba1;
  void decide_late(Turn& turn) const override {
    if (turn.round() < 2) return;
    const int forwarders = turn.view().of(forward_).count();
    follow_deciders(turn, turn.view().of(decided_), forwarders, majority(forwarders));
  }
};

struct Ba1CountsForwarders : Ba1 {
  using Ba1::Ba1;
  Value fallback_input(Turn& turn) const override {
    return turn.view().of(forward_).plurality().value;
  }
};

struct Ba1StaticMajority : Ba1Static {
  using Ba1Static::Ba1Static;
  void tally(Turn& turn) const override {
    Ba1Static::tally(turn);
    const auto [value, echoers] = turn.view().of(echo_).plurality();
    if (turn.enough("echoes", echoers, parties_, majority(parties_))) turn.decide(value);
  }
};

struct Ba2StaticNoConflictCheck : Ba2Static {
  using Ba2Static::Ba2Static;
  void tally(Turn& turn) const override {
    const Messages votes = turn.view().of(vote_);
    const auto [value, voters] = votes.plurality();
    if (!turn.enough("votes", voters, parties_, quorum_)) return;
    turn.decide(value);
    certify(turn, decided_, value, votes);
  }
};

struct Ba2StaticTrustsVotes : Ba2Static {
  using Ba2Static::Ba2Static;
  Value fallback_input(Turn& turn) const override {
    const Messages votes = turn.view().of(vote_);
    return votes.empty() ? turn.input() : votes.smallest_value();
  }
};

template <bool allows_ties, bool by_majority>
struct Ba2WeightedTally : Ba2Weighted {
  using Ba2Weighted::Ba2Weighted;
  void tally(Turn& turn) const override {
    const Messages votes = turn.view().of(vote_);
    const Messages best = allows_ties ? unbeaten(votes) : unrivalled(votes);
    turn.multicast(forward_, bottom, best);
    const int needed = by_majority ? majority(votes.count()) : rho_.quorum(votes.count());
    if (!turn.enough("votes", best.count(), votes.count(), needed)) return;
    turn.decide(best.smallest_value());
    turn.multicast(decided_, best.smallest_value());
  }
};

template <typename Original>
struct TakesHeaviestVote : Original {
  using Original::Original;
  Value fallback_input(Turn& turn) const override {
    return turn.view().of(this->vote_).heaviest().value;
  }
};

struct Ba3Unweighted : Ba3 {
  using Ba3::Ba3;
  void tally(Turn& turn) const override {
    const Messages votes = turn.view().of(vote_);
    const auto [value, voters] = votes.plurality();
    if (!turn.enough("votes", voters, votes.count(), majority(votes.count()))) {
      return turn.multicast(undecided_);
    }
    turn.decide(value);
    turn.multicast(decided_, value);
  }
};

struct Ba3IgnoresUndecided : Ba3 {
  using Ba3::Ba3;
  void decide_late(Turn& turn) const override {
    if (turn.round() < 4) return;
    const Messages decided = turn.view().of(decided_);
    follow_deciders(turn, decided, decided.count(), majority(decided.count()));
  }
};

struct Ba2PlasticTrustsAnyDecided : Ba2Plastic {
  using Ba2Plastic::Ba2Plastic;
  Quorum witnesses(Messages votes, Content /*decided*/) const override {
    return {votes.signers(), 0};
  }
};

struct Ba2PlasticIgnoresOtherEchoes : Ba2Plastic {
  using Ba2Plastic::Ba2Plastic;
  Quorum backers(Messages votes, Value value) const override {
    return heavy_voters(votes, {}, value);
  }
};

/// Late echoes then count against a decider's pair.
struct Ba2UpCountsAllEchoers : Ba2Up {
  using Ba2Up::Ba2Up;
  Value fallback_input(Turn& turn) const override {
    const Value best = best_backed(turn.view().of(vote_), turn.view().of(echo_).signers());
    return best.is_bottom() ? turn.input() : best;
  }
};

}  // namespace

std::vector<Mutant> agreement_mutants() {
  return {
      mutant<Ba1QuorumOneLower>("ba1", "quorum-one-lower"),
      mutant<Ba1CountsForwarders>("ba1", "counts-forwarders"),
      mutant<KeepsOwnInput<Ba1>>("ba1", "keeps-own-input"),
      mutant<HaltsOnDeciding<Ba1>>("ba1", "decider-halts"),
      mutant<Ba1LateMajority>("ba1", "late-rule-by-majority",
                              "below 1/3 the corrupt are under half of the correct forwarders, so "
                              "a majority of reports still holds a correct decider's"),
      mutant<Ba1StaticMajority>("ba1-static", "decides-on-majority"),
      mutant<KeepsOwnInput<Ba1Static>>("ba1-static", "keeps-own-input"),
      mutant<Ba2StaticNoConflictCheck>("ba2-static", "no-conflict-check"),
      mutant<Ba2StaticTrustsVotes>("ba2-static", "trusts-any-vote"),
      mutant<Ba2WeightedTally<true, false>>("ba2-weighted", "ties-are-unrivalled"),
      mutant<Ba2WeightedTally<false, true>>("ba2-weighted", "decides-on-majority"),
      mutant<TakesHeaviestVote<Ba2Weighted>>("ba2-weighted", "takes-heaviest-vote"),
      mutant<Ba2PlasticTrustsAnyDecided>("ba2-plastic", "trusts-any-decided"),
      mutant<Ba2PlasticIgnoresOtherEchoes>("ba2-plastic", "ignores-other-echoes"),
      mutant<NoLateRule<Ba2Plastic>>("ba2-plastic", "no-late-rule"),
      mutant<Ba2UpCountsAllEchoers>("ba2-up", "counts-all-echoers"),
      mutant<KeepsOwnInput<Ba2Up>>("ba2-up", "keeps-own-input"),
      mutant<Ba3Unweighted>("ba3", "ignores-weights"),
      mutant<Ba3IgnoresUndecided>("ba3", "ignores-undecided"),
      mutant<TakesHeaviestVote<Ba3>>("ba3", "takes-heaviest-vote"),
  };
}

}  // namespace sleepysim::testing
