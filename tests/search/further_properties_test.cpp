// Problems beyond broadcast and agreement, a protocol's own properties, and what is refused.
#include <gmock/gmock.h>

#include "runner/run.hpp"
#include "sleepysim/property.hpp"
#include "studies/scope.hpp"
#include "studies/search/exhaustive.hpp"
#include "studies/search/search.hpp"
#include "studies/search/settings.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Bracha's broadcast in rounds. Without `amplify`, a party may be the only one to decide.
class RoundBracha : public Protocol {
 public:
  explicit RoundBracha(Setup& setup)
      : value_(setup.declare({.name = "value", .rounds = {0}, .signer = Signer::leader})),
        echo_(setup.declare({.name = "echo", .rounds = {1}})),
        ready_(setup.declare({.name = "ready", .rounds = {2}})),
        quorum_(setup.rho().quorum(setup.parties())),
        some_correct_(setup.parties() - quorum_ + 1),
        amplifies_(setup.flag_option("amplify")) {}

  void step(Turn& turn) const override {
    const View view = turn.view();
    if (turn.round() == 0 && turn.is_leader()) turn.multicast(value_, turn.input());
    if (turn.round() == 1 && !view.of(value_).empty())
      turn.multicast(echo_, view.of(value_).plurality().value);
    const auto echoes = view.of(echo_).plurality();
    const auto readies = view.of(ready_).plurality();
    bool& is_ready = turn.memory<bool>();
    const bool follows = amplifies_ && readies.count >= some_correct_;
    if (!is_ready && (follows || echoes.count >= quorum_)) {
      is_ready = true;
      turn.multicast(ready_, follows ? readies.value : echoes.value);
    }
    if (readies.count >= quorum_ && !turn.has_decided()) turn.decide(readies.value);
  }

 private:
  Kind value_, echo_, ready_;
  int quorum_, some_correct_;
  bool amplifies_;
};

ProtocolInfo round_bracha() {
  return {.name = "round-bracha",
          .problem = Problem::reliable_broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 3,
          .make = [](Setup& setup) { return std::make_unique<RoundBracha>(setup); },
          .halts = false,
          .options = {{"amplify", "true"}}};
}

/// Tells each party its input in private, and grades the commonest by how many hold it.
class Graded : public Protocol {
 public:
  Graded(Setup& setup, int needed, const std::vector<Property>& properties)
      : vote_(setup.declare({.name = "vote", .rounds = {0}})),
        parties_(setup.parties()),
        needed_(needed > 0 ? needed : setup.rho().quorum(parties_)) {
    for (const Property& property : properties) add_property(setup, property);
  }

  void step(Turn& turn) const override {
    if (turn.round() == 0) {
      const PartyId first = turn.coin().below(parties_);
      for (int sent = 0; sent < parties_; ++sent)
        turn.send((first + sent) % parties_, {.kind = vote_, .value = turn.input()});
      return;
    }
    const auto best = turn.view().of(vote_).plurality();
    turn.decide_graded(best.value, best.count >= needed_ ? 1 : 0);
    turn.halt();
  }

 private:
  Kind vote_;
  int parties_, needed_;
};

ProtocolInfo graded(int needed, const std::vector<Property>& properties = {}) {
  return {
      .name = "graded",
      .problem = Problem::graded_agreement,
      .participation = Participation::static_set,
      .resilience = Rho(1, 5),
      .latency = 1,
      .make = [=](Setup& setup) { return std::make_unique<Graded>(setup, needed, properties); }};
}

Property nobody_is_corrupt(Property::When when, bool is_assumption = false) {
  return {.name = "clean",
          .check = [](const Observation& run) { return run.corrupt().empty() ? "" : "One is."; },
          .when = when,
          .is_assumption = is_assumption};
}

TEST(FurtherProperties, TotalityIsAFindingAndTheWitnessKeepsItsOptions) {
  const ProtocolInfo info = round_bracha();
  Scenario target = default_scenario(info, 4);
  target.max_rounds = 20;
  EXPECT_EQ(find_attack(target, {.executions = 2'000}).verdict(), StudyVerdict::holds);

  target.parameters.options = std::make_shared<const Node>(parse_yaml("{amplify: false}", "test"));
  const Witness witness = find_attack(target, {.executions = 50'000}).witness.value();
  EXPECT_EQ(witness.property, "totality");
  EXPECT_THAT(scenario_to_yaml(witness.scenario), HasSubstr("amplify: false"));
  EXPECT_THAT(scenario_to_yaml(witness.scenario), HasSubstr("totality: violated"));
  EXPECT_THAT(unmet_expectations(run_scenario(witness.scenario)), IsEmpty());
}

TEST(FurtherProperties, GradesAreJudgedAsGrades) {
  const ProtocolInfo sound = graded(0);
  EXPECT_EQ(find_attack(default_scenario(sound, 6), {.executions = 2'000}).verdict(),
            StudyVerdict::holds);
  const ProtocolInfo hasty = graded(3);
  EXPECT_EQ(find_attack(default_scenario(hasty, 6), {.keep_size = true}).witness.value().property,
            "agreement");
}

TEST(FurtherProperties, AnOwnPropertyIsAFindingWheneverItIsChecked) {
  for (const Property::When when : {Property::When::always, Property::When::at_end}) {
    const ProtocolInfo info = graded(0, {nobody_is_corrupt(when)});
    const Scenario target = default_scenario(info, 6);
    const Witness witness = find_attack(target, {.keep_size = true}).witness.value();
    EXPECT_EQ(witness.property, "clean");
    EXPECT_EQ(witness.violation, "One is.");
    EXPECT_TRUE(search_exhaustively(target, 0, {.keep_size = true}).search.witness);
    const SearchOptions safety{.executions = 500, .keep_size = true, .goal = Goal::safety};
    EXPECT_EQ(find_attack(target, safety).witness.has_value(), when == Property::When::always);
  }
}

TEST(FurtherProperties, ABrokenAssumptionIsNoFindingAndNoEvidence) {
  const Property impossible{.name = "never",
                            .check = [](const Observation& /*run*/) { return "It is broken."; },
                            .when = Property::When::at_end,
                            .is_assumption = true};
  const ProtocolInfo info = graded(3, {impossible});
  const Scenario target = default_scenario(info, 6);
  const SearchResult result = find_attack(target, {.executions = 500});
  EXPECT_EQ(result.verdict(), StudyVerdict::inconclusive);
  EXPECT_EQ(result.coverage.beyond_assumptions, 500);
  EXPECT_TRUE(
      find_attack(target, {.keep_size = true, .model = {.keeps_assumptions = false}}).witness);
}

TEST(FurtherProperties, AreKnownByNameBeforeAnyRun) {
  const ProtocolInfo own = graded(0, {nobody_is_corrupt(Property::When::always)});
  std::vector<const ProtocolInfo*> protocols = registered_protocols();
  protocols.push_back(&own);
  for (const ProtocolInfo* info : protocols) {
    for (const int slots : {0, 3}) {
      const bool is_chain = info->problem == Problem::log;
      if (slots > 0 ? !is_chain && !is_broadcast(info->problem) : is_chain) continue;
      Scenario scenario = default_scenario(*info, 6);
      scenario.parameters.slots = slots;
      const Outcome outcome = run_scenario(scenario);
      std::vector<std::string> names;
      names.reserve(outcome.verdicts.further.size());
      for (const NamedVerdict& further : outcome.verdicts.further) names.push_back(further.name);
      EXPECT_EQ(further_property_names(*outcome.record.instance), names) << info->name;
    }
  }
}

TEST(SearchScope, SaysThatOnlySynchronousRunsAreTried) {
  ProtocolInfo info = round_bracha();
  info.synchrony = SynchronyModel::asynchronous;
  EXPECT_THAT(check_search_settings(default_scenario(info, 4), SearchMode::guided),
              Contains(HasSubstr("only synchronous runs")));
}

TEST(SearchScope, RefusesWhatItCannotPlay) {
  const std::vector<std::pair<std::string, std::string>> refused{
      {"protocol=simplex", "event-driven"},
      {"protocol=longest-chain", "is a chain"},
      {"slots=5", "slots cannot be applied"},
      {"network.gst=3", "network.gst cannot be applied"},
      {"network.clock_skew=1", "network.clock_skew cannot be applied"},
      {"network.faults=[{from: 0, until: 2, partition: [[0], [1]]}]",
       "network.faults cannot be applied"}};
  for (const std::string command : {"search", "threshold", "lower-bound"}) {
    for (const auto& [setting, words] : refused) {
      std::vector<std::string> line{command, "--set", "protocol=bb2", "--set", "network.delta=8"};
      line.insert(line.end(), {"--set", setting});
      if (command == "lower-bound") line.insert(line.end(), {"bb2", "--parties", "5"});
      const Finished finished = run_sleepysim(line);
      EXPECT_EQ(finished.status, 2) << command << " " << setting;
      EXPECT_THAT(finished.err, HasSubstr(words));
    }
  }
}

}  // namespace
}  // namespace sleepysim::testing
