// `ba2-plastic` and `ba2-up` against the definitions and lemmas of
// docs/research/two-round-agreement.md, which are spelt out here with no shortcut.
#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "protocols/steps.hpp"
#include "runner/run.hpp"
#include "studies/search/mutator.hpp"
#include "studies/search/runner.hpp"

namespace sleepysim::testing {
namespace {

using Votes = std::vector<Message>;

template <typename Keep>
PartySet signers_where(const std::vector<Message>& messages, const Keep& keep) {
  PartySet signers;
  for (const Message& message : messages) {
    if (keep(message)) signers.insert(message.signer());
  }
  return signers;
}

PartySet signers_of(const std::vector<Message>& messages) {
  return signers_where(messages, [](Message) { return true; });
}

int weight_for(Message vote, Value value) {
  return signers_where(vote.carried().list(), [&](Message echo) { return echo.value() == value; })
      .size();
}

PartySet voters_for(const Votes& votes, Value value, int weight) {
  return signers_where(votes, [&](Message vote) { return weight_for(vote, value) >= weight; });
}

/// One execution's round 2 and round 3, as the page defines them.
class Definitions {
 public:
  explicit Definitions(const Record& record)
      : record_(record),
        rho_(record.instance->parameters().rho),
        parties_(record.instance->parameters().parties) {}

  std::vector<Message> known(PartyId party, Round round, const char* kind) const {
    return record_.view(party, round).value().of(record_.instance->find_kind(kind)->kind).list();
  }

  std::set<Value> backed(PartyId party) const {
    const Votes votes = known(party, 2, "vote");
    std::set<Value> values;
    for (const Value value : {0, 1, 2}) {
      PartySet against;
      for (const Message& vote : votes) {
        against |= signers_where(vote.carried().list(),
                                 [&](Message echo) { return echo.value() != value; });
      }
      for (int k = 1; k <= parties_; ++k) {
        const PartySet s = voters_for(votes, value, k);
        if (s.size() >= k && is_few((signers_of(votes) - s) | against, k)) values.insert(value);
      }
    }
    return values;
  }

  std::set<Value> credible(PartyId party) const {
    const Votes votes = known(party, 3, "vote");
    std::set<Value> values;
    for (const Message& decided : known(party, 3, "decided")) {
      const PartySet missed =
          signers_where(votes, [&](Message vote) { return !decided.carried().contains(vote); });
      for (int m = 1; m <= parties_; ++m) {
        const PartySet w =
            signers_where(votes, [&](Message vote) { return vote.weight() >= m; }) - missed;
        if (w.size() >= m && is_few(signers_of(votes) - w, m)) values.insert(decided.value());
      }
    }
    return values;
  }

  std::set<Value> unrivalled(PartyId party) const {
    const Votes votes = known(party, 2, "vote");
    std::set<Value> values;
    for (const Value value : {0, 1, 2}) {
      int k = 1;
      for (const Message& vote : votes) {
        for (const Value other : {0, 1, 2}) {
          if (other != value) k = std::max(k, weight_for(vote, other) + 1);
        }
      }
      if (prevails(votes, value, k, signers_of(known(party, 2, "echo")))) values.insert(value);
    }
    return values;
  }

  std::set<Value> heaviest_prevailing(PartyId party) const {
    const Votes votes = known(party, 3, "vote");
    for (int k = parties_; k >= 1; --k) {
      for (const Value value : {0, 1, 2}) {
        if (prevails(votes, value, k, signers_of(known(party, 1, "echo")))) return {value};
      }
    }
    return {};
  }

 private:
  bool is_few(const PartySet& corrupt, int correct) const {
    return rho_.bounds(corrupt.size(), corrupt.size() + correct);
  }
  static bool prevails(const Votes& votes, Value value, int k, const PartySet& echoers) {
    const PartySet s = voters_for(votes, value, k);
    return s.size() > (echoers - s).size();
  }

  const Record& record_;
  Rho rho_;
  int parties_;
};

using Rule = std::set<Value> (Definitions::*)(PartyId) const;

struct Seen {
  int decided = 0;
  int undecided = 0;
  int adopted = 0;
};

void compare_with_rules(const Record& record, Rule decides, Rule adopts, Seen& seen) {
  const Definitions definitions(record);
  for (const PartyId party : record.rounds.at(2).awake) {
    const std::optional<Decision>& decision = record.parties[party].decision;
    std::set<Value> made;
    if (decision && decision->round == 2) made.insert(decision->value);
    ASSERT_EQ((definitions.*decides)(party), made);
    ++(made.empty() ? seen.undecided : seen.decided);
  }
  for (const PartyId party : record.rounds.at(3).awake) {
    const std::set<Value> adopted = (definitions.*adopts)(party);
    const PartyRecord& own = record.parties[party];
    ASSERT_LE(adopted.size(), 1);
    ASSERT_EQ(own.fallback_input, adopted.empty() ? own.input : *adopted.begin());
    if (own.fallback_input != own.input) ++seen.adopted;
  }
  ASSERT_FALSE(check_hand_off(record).violated());
}

void expect_follows(const char* protocol, Rule decides, Rule adopts) {
  Seen seen;
  for (const int parties : {5, 7, 12}) {
    const search::Target target(default_scenario(*find_protocol(protocol), parties), {parties});
    search::Sampler sampler(target, 1);
    search::Mutator mutator(target, sampler);
    search::Runner runner({});
    for (int sample = 0; sample < 200; ++sample) {
      search::Attack attack = mutator.fresh({0, 2});
      for (int step = 0; step < 4; ++step) mutator.mutate(attack, {0, 2});
      const Record& record = *runner.run(target, attack, search::Depth::fast_path).record;
      ASSERT_NO_FATAL_FAILURE(compare_with_rules(record, decides, adopts, seen));
    }
  }
  EXPECT_GT(seen.decided, 200);
  EXPECT_GT(seen.undecided, 200);
  EXPECT_GT(seen.adopted, 50);
}

TEST(TwoRoundAgreement, PlasticFollowsItsDefinitions) {
  expect_follows("ba2-plastic", &Definitions::backed, &Definitions::credible);
}

TEST(TwoRoundAgreement, UpFollowsItsDefinitions) {
  expect_follows("ba2-up", &Definitions::unrivalled, &Definitions::heaviest_prevailing);
}

// Ratios of Padovan numbers close in on psi from both sides, faster than a double can follow.
TEST(TwoRoundAgreement, ThePlasticBoundIsExact) {
  const Rho plastic = Rho::plastic();
  EXPECT_EQ(Rho::parse("1/psi^3"), plastic);
  EXPECT_EQ(Rho::parse(plastic.text()), plastic);
  EXPECT_LT(Rho::parse("0.43015970900194673").value(), plastic);
  EXPECT_GT(Rho::parse("0.43015970900194674").value(), plastic);
  std::vector<std::int64_t> padovan{1, 1, 1};
  while (padovan.back() < 1'000'000) padovan.push_back(padovan.end()[-2] + padovan.end()[-3]);
  for (std::size_t index = 1; index < padovan.size(); ++index) {
    const std::int64_t f = padovan[index - 1];
    const std::int64_t h = padovan[index];
    EXPECT_EQ(plastic.bounds(f, f + h), f * f * f + f * f * h < h * h * h) << f << " of " << f + h;
  }
  for (std::int64_t f = 0; f < 2'000; ++f) {
    const std::int64_t h = correct_needed(plastic, static_cast<int>(f));
    EXPECT_LT(f * f * (f + h), h * h * h);
    EXPECT_GE(f * f * (f + h - 1), (h - 1) * (h - 1) * (h - 1));
  }
}

TEST(TwoRoundAgreement, ATinyRhoStillDecides) {
  Scenario scenario = default_scenario(*find_protocol("ba2-plastic"), 6);
  scenario.parameters.rho = Rho(1, 1'000'000'000'000);
  scenario.inputs.listed = {{0, {0, 1, 2}}};
  scenario.network.model = NetworkModel::lockstep;
  EXPECT_EQ(run_scenario(scenario).verdicts.failure(), nullptr);
}

TEST(TwoRoundAgreement, RunningBa2PointsToItsReplacements) {
  const Outcome outcome = run_scenario(default_scenario(*find_protocol("ba2"), 4));
  EXPECT_THAT(outcome.warnings,
              ::testing::Contains(::testing::ContainsRegex("ba2-plastic.*ba2-up")));
}

}  // namespace
}  // namespace sleepysim::testing
