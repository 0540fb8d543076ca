// A mistake in a user's protocol is told as theirs, in every kind of search and on any number of
// threads.
#include <gmock/gmock.h>

#include <atomic>
#include <functional>
#include <map>
#include <stdexcept>

#include "protocols/paper/ba1_static.hpp"
#include "studies/search/campaign.hpp"
#include "studies/search/exhaustive.hpp"
#include "studies/search/threshold.hpp"
#include "studies/search/witness.hpp"
#include "tests/search/mutants.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

struct DecidesFromAMember : Ba1Static {
  using Ba1Static::Ba1Static;
  void step(Turn& turn) const override {
    if (first_input.is_bottom()) first_input = turn.input();
    if (turn.round() == 0) return;
    turn.decide(first_input);
    turn.halt();
  }
  mutable Value first_input;
};

struct KeepsAHandle : Ba1Static {
  using Ba1Static::Ba1Static;
  void tally(Turn& turn) const override {
    static const Messages first = turn.view().of(echo_);
    turn.enough("old echoes", (first | turn.view()).count(), 1, 1);
    Ba1Static::tally(turn);
  }
};

struct SendsAnUndeclaredKind : Ba1Static {
  using Ba1Static::Ba1Static;
  void tally(Turn& turn) const override { turn.multicast(Kind{}); }
};

/// Too rarely for a trial run to see, and never again.
template <search::Style>
struct ErrsOnce : Ba1Static {
  using Ba1Static::Ba1Static;
  void tally(Turn& turn) const override {
    static std::atomic<int> calls = 0;
    if (++calls == 3'000) throw std::runtime_error("just once");
    Ba1Static::tally(turn);
  }
};

/// It changes no behaviour, but two threads in one map would crash.
struct CountsInAMember : Ba1Static {
  using Ba1Static::Ba1Static;
  void step(Turn& turn) const override {
    if (++steps[turn.view().digest()] == 3) steps.clear();
    Ba1Static::step(turn);
  }
  mutable std::map<std::uint64_t, int> steps;
};

using AnySearch = std::function<std::optional<Witness>(const Scenario&)>;

std::vector<AnySearch> every_search() {
  std::vector<AnySearch> searches;
  for (const int jobs : {1, 2}) {
    const SearchOptions options{.executions = 3'000, .jobs = jobs};
    searches.emplace_back(
        [=](const Scenario& target) { return find_attack(target, options).witness; });
    searches.emplace_back([=](const Scenario& target) {
      return search_exhaustively(target, 1, options).search.witness;
    });
    searches.emplace_back(
        [=](const Scenario& target) { return find_threshold(target, options).witness; });
  }
  return searches;
}

template <typename Variant>
void expect_told_as_shared_state() {
  const Mutant mistaken = mutant<Variant>("ba1-static", "mistaken");
  for (const AnySearch& search : every_search()) {
    EXPECT_THAT([&] { search(default_scenario(mistaken.info, 4)); },
                ThrowsMessage<ProtocolFault>(HasSubstr("Turn::memory")));
  }
}

TEST(ProtocolMistakes, SharedStateIsRefusedWithTheRemedy) {
  expect_told_as_shared_state<DecidesFromAMember>();
  expect_told_as_shared_state<KeepsAHandle>();
}

TEST(ProtocolMistakes, AWrongCallIsAWitness) {
  const Mutant mistaken = mutant<SendsAnUndeclaredKind>("ba1-static", "mistaken");
  for (const AnySearch& search : every_search()) {
    const Witness witness = search(default_scenario(mistaken.info, 4)).value();
    EXPECT_EQ(witness.property, "fault");
    EXPECT_THAT(witness.violation, HasSubstr("never declared"));
  }
}

template <search::Style style>
void expect_told_that_it_ran_otherwise() {
  const Mutant mistaken = mutant<ErrsOnce<style>>("ba1-static", "mistaken");
  search::Targets targets(default_scenario(mistaken.info, 4));
  search::Runner runner({});
  const search::Campaign campaign{.target = &targets.at(4), .executions = 5'000, .style = style};
  const search::Finding finding =
      search::run_campaign(campaign, runner, [] { return true; }).value();
  EXPECT_THAT([&] { search::make_witness(finding, targets, {}); },
              ThrowsMessage<ProtocolFault>(HasSubstr("ran otherwise")));
}

TEST(ProtocolMistakes, AFindingThatDoesNotReplayIsTheProtocolsFault) {
  expect_told_that_it_ran_otherwise<search::Style::fast_path>();
  expect_told_that_it_ran_otherwise<search::Style::deep>();
}

TEST(ProtocolMistakes, ThreadsShareNoProtocolObject) {
  const Mutant harmless = mutant<CountsInAMember>("ba1-static", "harmless");
  const SearchResult result =
      find_attack(default_scenario(harmless.info, 7), {.executions = 10'000, .jobs = 4});
  EXPECT_EQ(result.verdict(), StudyVerdict::holds);
}

}  // namespace
}  // namespace sleepysim::testing
