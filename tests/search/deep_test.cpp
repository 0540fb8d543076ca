// Attacks that need views, blocks, delays, many rounds or many parties.
#include <gmock/gmock.h>

#include "studies/search/deep/edits.hpp"
#include "studies/search/deep/opening.hpp"
#include "studies/search/fit.hpp"
#include "studies/search/runner.hpp"
#include "studies/search/transcript.hpp"
#include "tests/search/witnesses.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AnyOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

Witness witness_against(const std::string& yaml, SearchOptions options = {.grow = true}) {
  options.jobs = 2;
  Witness witness = find_attack(target_from(yaml), options).witness.value();
  const Outcome replay = replayed_from_text(witness);
  EXPECT_THAT(unmet_expectations(replay), IsEmpty()) << yaml;
  EXPECT_NE(replay.verdicts.failure(), nullptr) << yaml;
  EXPECT_FALSE(replay.verdicts.boundedness.violated()) << yaml;
  return witness;
}

TEST(DeepSearch, BreaksEachControlWithinItsClaims) {
  const auto forks = AnyOf("agreement", "safety");
  const auto property_of = [](const std::string& protocol) {
    const Witness witness = witness_against("protocol: " + protocol);
    EXPECT_THAT(witness.beyond_claims, IsEmpty()) << protocol;
    return witness.property;
  };
  EXPECT_EQ(property_of("control-bracha"), "totality");
  EXPECT_THAT(property_of("control-simplex"), forks);
  // It fails termination too, and sooner.
  EXPECT_THAT(property_of("control-fast-hotstuff"), forks);
  EXPECT_EQ(property_of("control-hotstuff"), "liveness");
}

TEST(DeepSearch, ForksMinimmitWithTheQuorumsOfOneCorruptPartyAndTwoOfThem) {
  const Witness witness = witness_against(
      "{protocol: minimmit, parties: 6, rho: 0.34, options: {notarize_quorum: 3, finalize_quorum: "
      "5}}",
      {.keep_size = true, .goal = Goal::safety});
  EXPECT_EQ(witness.replay.record.corrupt.size(), 2);
}

TEST(DeepSearch, ForksTobSvdUnderDynamicParticipation) {
  const Witness witness = witness_against(
      "protocol: tob-svd", {.grow = true, .model = {.participation = Participation::dynamic}});
  EXPECT_EQ(witness.property, "safety");
  EXPECT_THAT(witness.beyond_claims, ElementsAre(HasSubstr("awake through")));
}

TEST(DeepSearch, UsesTimeInsideARound) {
  EXPECT_THAT(witness_against("protocol: control-late-step").scenario.adversary.script.shifts,
              ::testing::Not(IsEmpty()));
  EXPECT_TRUE(witness_against("protocol: control-hasty").scenario.network.has_long_rounds());
}

TEST(DeepSearch, HoldsMessagesBackWhereTheScenarioOrTheModelAllows) {
  const SearchOptions partial{.model = {.synchrony = SynchronyModel::partially_synchronous}};
  EXPECT_THAT(witness_against("{protocol: ba1, parties: 4}", partial).beyond_claims,
              Contains(HasSubstr("ba1 assumes synchrony")));
  witness_against("{protocol: ba1, parties: 4, network: {asynchronous: true}}", {});
  const Scenario fixed =
      witness_against("{protocol: control-simplex, parties: 4, network: {delta: 10, gst: 200}}", {})
          .scenario;
  EXPECT_EQ(fixed.network.faults.gst, 20 * fixed.network.delta.value_or(1));
}

/// Its quorum is 65% of the parties, and it does not say so through Turn::enough.
class SixtyFivePercent : public Protocol {
 public:
  explicit SixtyFivePercent(Setup& setup)
      : vote_(setup.declare({.name = "vote", .rounds = {0}})),
        quorum_(setup.parties() * 65 / 100 + 1) {}

  void step(Turn& turn) const override {
    if (turn.round() == 0) return turn.multicast(vote_, turn.input());
    const auto [value, voters] = turn.view().of(vote_).plurality();
    if (voters >= quorum_) turn.decide(value);
  }

 private:
  Kind vote_;
  int quorum_;
};

TEST(DeepSearch, ComesToTheSizeAtWhichAQuorumIsTooSmall) {
  const ProtocolInfo info{
      .name = "sixty-five",
      .participation = Participation::static_set,
      .resilience = Rho(1, 3),
      .latency = 1,
      .make = [](sleepysim::Setup& setup) { return std::make_unique<SixtyFivePercent>(setup); },
      .halts = false};
  const SearchResult result =
      find_attack(default_scenario(info, 4), {.jobs = 2, .grow = true, .goal = Goal::safety});
  EXPECT_EQ(result.witness.value().scenario.parameters.parties, 23);
}

TEST(DeepSearch, AccusesNoSoundProtocolThatHasViewsOrBlocks) {
  int searched = 0;
  for (const ProtocolInfo* info : registered_protocols()) {
    if (!info->unsafe.empty() || (!info->event_driven && info->problem != Problem::log)) continue;
    const SearchResult result =
        find_attack(default_scenario(*info, 4), {.executions = 1'200, .jobs = 2, .grow = true});
    EXPECT_EQ(result.verdict(), StudyVerdict::holds) << info->name;
    EXPECT_FALSE(result.coverage.kinds_sent.empty());
    for (const auto& [kind, was_sent] : result.coverage.kinds_sent)
      EXPECT_TRUE(was_sent) << info->name << " " << kind;
    ++searched;
  }
  EXPECT_EQ(searched, 10);
}

TEST(DeepSearch, CountsAForkThatNeededLuckOnlyIfAskedTo) {
  const std::string racing = "{protocol: longest-chain, parties: 5, options: {kappa: 4}}";
  const SearchResult result = find_attack(target_from(racing), {.executions = 2'000, .jobs = 2});
  EXPECT_EQ(result.verdict(), StudyVerdict::holds);
  EXPECT_GT(result.coverage.lucky, 0);
  EXPECT_EQ(witness_against(racing, {.model = {.counts_luck = true}}).property, "safety");
  // A chain that confirms at once needs no luck to fork.
  EXPECT_EQ(
      witness_against("{protocol: longest-chain, parties: 5, options: {kappa: 1}}", {}).property,
      "safety");
}

std::vector<std::uint64_t> what_was_sent(const Record& record) {
  std::vector<std::uint64_t> digests;
  for (const Dispatch& dispatch : record.dispatches) {
    if (!dispatch.corrupt)
      digests.push_back(Random::mix(dispatch.messages.digest(), dispatch.time));
  }
  return digests;
}

search::Attack improvised_attack(const search::Target& target, search::Sampler& sampler,
                                 search::Runner& runner) {
  search::Opening opening = search::draw_opening(target, sampler);
  search::Attack& attack = opening.attack;
  const search::Window window{0, std::min(target.last_round(), 6 * target.stride())};
  attack.gst = sampler.below(window.last + 1);
  search::Mutator(target, sampler, search::Style::deep).change_roster(attack, window);
  if (sampler.one_in(2)) search::refine_time(attack, target, sampler, window);
  search::fit(attack, target);
  search::Improviser improviser(target, sampler, attack, window, search::Tactics::draw(sampler),
                                opening.side);
  runner.run(target, attack, search::Depth::halting,
             {.before_script = [&](Move& move, Messages sent) { improviser.act(move, sent); },
              .last_round = window.last});
  while (runner.drop_idle_actions(attack)) runner.run(target, attack, search::Depth::halting);
  return attack;
}

TEST(DeepSearch, ImprovisesOnAfterTheBlockThatItBacksIsFreed) {
  search::Targets targets(default_scenario(*find_protocol("tob-svd"), 5));
  const search::Target& target = targets.at({5, 100});
  const Round last = target.last_round();
  search::Runner runner({});
  for (int seed = 0; seed < 20; ++seed) {
    search::Sampler sampler(target, seed);
    search::Attack attack(5);
    attack.slots = 100;
    attack.corrupt = {4};
    // Blocks of its own persona are not kept for its votes, and nobody else takes most of them up.
    attack.script.personas.push_back(
        {attack.corrupt, 1, search::always(target.everyone()), search::always({})});
    const search::Tactics votes{.press = 0.1,
                                .kinds = ~(1U << target.instance()->chain()->proposal.index)};
    search::Improviser improviser(target, sampler, attack, {0, last}, votes, {});
    const search::Trial trial =
        runner.run(target, attack, search::Depth::halting,
                   {.before_script = [&](Move& move, Messages sent) { improviser.act(move, sent); },
                    .last_round = last});
    EXPECT_FALSE(trial.violation);
    EXPECT_FALSE(trial.record->earlier_stores.empty());
  }
}

TEST(DeepSearch, EveryAttackIsWithinTheModelAndItsScriptGivesTheSameRun) {
  constexpr int samples = 8;
  for (const ProtocolInfo* info : registered_protocols()) {
    search::Targets targets(default_scenario(*info, 7));
    search::Runner runner({});
    for (int sample = 0; sample < samples; ++sample) {
      const std::vector<int> lengths = targets.lengths(7);
      const search::Target& target =
          targets.at({7, lengths[lengths.front() == 0 ? sample % lengths.size() : 0]});
      search::Sampler sampler(target, sample);
      const search::Attack attack = improvised_attack(target, sampler, runner);
      const Record& searched = *runner.run(target, attack, search::Depth::halting).record;
      const std::string text = scenario_to_yaml(search::transcribe(attack, targets));
      const Outcome scripted = run_scenario(target_from(text), {.keep_history = true});
      ASSERT_FALSE(scripted.verdicts.boundedness.violated()) << text;
      ASSERT_FALSE(scripted.verdicts.participation_model.violated()) << text;
      ASSERT_FALSE(scripted.verdicts.timing_model.violated()) << text;
      ASSERT_THAT(scripted.warnings, ::testing::Not(Contains(HasSubstr("skipped")))) << text;
      ASSERT_EQ(what_was_sent(searched), what_was_sent(scripted.record)) << text;
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
