#include "studies/search/exhaustive.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "studies/search/space.hpp"

namespace sleepysim::testing {
namespace {

/// The least spelling of the attack over every renumbering of its parties.
std::string canonical_form(const search::Attack& attack) {
  std::vector<PartyId> order(attack.parties);
  std::iota(order.begin(), order.end(), 0);
  std::set<std::string> spellings;
  do {
    search::Attack renumbered = search::renumber(attack, order);
    std::string text;
    search::for_each_set(renumbered, [&](const PartySet& set) { text += set.text() + ";"; });
    for (const ScriptedSend& send : attack.script.send) text += send.message.value.value().text();
    spellings.insert(text);
  } while (std::next_permutation(order.begin(), order.end()));
  return *spellings.begin();
}

TEST(Exhaustive, MeetsEachClassOfAPlainEnumerationOnce) {
  // Round 0 of ba1-static: party 0 is corrupt, and sends one echo to any of the other three.
  std::set<std::string> plain;
  for (unsigned choice = 0; choice < 8 * 8 * 2; ++choice) {
    search::Attack attack(4);
    attack.corrupt = {0};
    ScriptedSend send{.to = PartySet{},
                      .message = search::blank_message({}, {0}, Value(choice / 64), 0)};
    attack.ones.set_word(0, (choice % 8) << 1U);
    send.to->set_word(0, (choice / 8 % 8) << 1U);
    attack.script.send = {send};
    if (!send.to->empty()) plain.insert(canonical_form(attack));
  }

  const search::Target target(default_scenario(*find_protocol("ba1-static"), 4), {4});
  std::multiset<std::string> walked;
  for (const search::InitialState& start : search::list_initial_states(target)) {
    search::for_each_attack(target, start, 1, [&](const search::Attack& attack) {
      if (attack.script.send[0].round == 0) walked.insert(canonical_form(attack));
      return true;
    });
  }
  EXPECT_EQ(walked, std::multiset<std::string>(plain.begin(), plain.end()));
}

TEST(Exhaustive, CoversASoundProtocolInFull) {
  const ExhaustiveResult result =
      search_exhaustively(default_scenario(*find_protocol("bb2"), 3), 2, {});
  EXPECT_FALSE(result.search.witness);
  EXPECT_EQ(result.complete_to, 2);
  EXPECT_GT(result.search.coverage.split_decision, 0);
  EXPECT_GT(result.search.coverage.with_sleepers, 0);
  EXPECT_LT(result.search.coverage.with_sleepers, result.search.coverage.executions);
}

TEST(Exhaustive, FindsAnAttackWithTheFewestSends) {
  Scenario target = default_scenario(*find_protocol("bb3"), 5);
  target.parameters.reading = Reading::literal;
  const ExhaustiveResult result = search_exhaustively(target, 2, {});
  EXPECT_EQ(result.complete_to, 0);
  EXPECT_EQ(result.search.witness.value().scenario.adversary.script.send.size(), 1);
}

TEST(Exhaustive, OwnsUpToABudgetThatRanOutAtAnyNumberOfJobs) {
  const Scenario target = default_scenario(*find_protocol("bb3"), 3);
  const ExhaustiveResult alone = search_exhaustively(target, 2, {.executions = 5'000});
  const ExhaustiveResult shared = search_exhaustively(target, 2, {.executions = 5'000, .jobs = 4});
  EXPECT_EQ(alone.complete_to, 1);
  EXPECT_EQ(shared.complete_to, 1);
  EXPECT_EQ(alone.search.coverage.executions, 5'000);
  EXPECT_EQ(shared.search.coverage.executions, 5'000);
  EXPECT_EQ(alone.search.coverage.good_case, shared.search.coverage.good_case);
}

}  // namespace
}  // namespace sleepysim::testing
