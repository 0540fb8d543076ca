// Problems beyond broadcast and agreement, a protocol's own properties, and what is refused.
#include <gmock/gmock.h>

#include "reports/terminal/search_coverage.hpp"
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
  /// In round 12 it halts, and with `gives_up` decides bottom first.
  enum class Ending { never, halts, gives_up };

  explicit RoundBracha(Setup& setup, Ending ending)
      : value_(setup.declare({.name = "value", .rounds = {0}, .signer = Signer::leader})),
        echo_(setup.declare({.name = "echo", .rounds = {1}})),
        ready_(setup.declare({.name = "ready", .rounds = {2}})),
        quorum_(setup.rho().quorum(setup.parties())),
        some_correct_(setup.parties() - quorum_ + 1),
        amplifies_(setup.flag_option("amplify")),
        ending_(ending) {}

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
    if (turn.round() < 12 || ending_ == Ending::never) return;
    if (ending_ == Ending::gives_up && !turn.has_decided()) turn.decide(bottom);
    turn.halt();
  }

 private:
  Kind value_, echo_, ready_;
  int quorum_, some_correct_;
  bool amplifies_;
  Ending ending_;
};

ProtocolInfo round_bracha(RoundBracha::Ending ending = RoundBracha::Ending::never) {
  return {.name = "round-bracha",
          .problem = Problem::reliable_broadcast,
          .participation = Participation::static_set,
          .resilience = Rho(1, 3),
          .latency = 3,
          .make = [=](Setup& setup) { return std::make_unique<RoundBracha>(setup, ending); },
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

TEST(FurtherProperties, ADeadlineIsAttackedHoweverLateItComes) {
  const ProtocolInfo info = round_bracha(RoundBracha::Ending::gives_up);
  const Witness witness =
      find_attack(default_scenario(info, 4), {.goal = Goal::safety}).witness.value();
  EXPECT_EQ(witness.property, "agreement");
  EXPECT_THAT(witness.violation, HasSubstr("bottom in round 12"));
}

TEST(FurtherProperties, SafetyCoversAPartyThatIsLeftBehindInAnyBroadcast) {
  for (const Problem problem : {Problem::broadcast, Problem::reliable_broadcast}) {
    ProtocolInfo info = round_bracha(problem == Problem::broadcast ? RoundBracha::Ending::halts
                                                                   : RoundBracha::Ending::never);
    info.problem = problem;
    Scenario target = default_scenario(info, 4);
    target.max_rounds = 40;
    const SearchOptions safety{.executions = 5'000, .goal = Goal::safety};
    EXPECT_EQ(find_attack(target, safety).verdict(), StudyVerdict::holds);
    target.parameters.options =
        std::make_shared<const Node>(parse_yaml("{amplify: false}", "test"));
    EXPECT_EQ(find_attack(target, safety).witness.value().property,
              problem == Problem::broadcast ? "termination" : "totality");
  }
}

TEST(SearchCoverage, NamesAKindThatNoCorruptPartyCouldMake) {
  ProtocolInfo info = round_bracha(RoundBracha::Ending::gives_up);
  info.make = [make = info.make](sleepysim::Setup& setup) {
    setup.declare({.name = "seal", .rounds = {0}, .valid = [](Message seal) {
                     return seal.value() == Value(77);
                   }});
    return make(setup);
  };
  const SearchResult result = find_attack(default_scenario(info, 4), {.executions = 200});
  EXPECT_THAT(kinds_never_sent(result.coverage), ::testing::ElementsAre("seal"));
  EXPECT_THAT(not_tried(result.coverage, result.scope), Contains(HasSubstr("`seal`")));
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

TEST(SearchScope, TheExhaustiveSearchSaysThatOnlySynchronousRunsAreTried) {
  ProtocolInfo info = round_bracha();
  info.synchrony = SynchronyModel::asynchronous;
  EXPECT_THAT(check_search_settings(default_scenario(info, 4), SearchMode::exhaustive),
              Contains(HasSubstr("only synchronous runs")));
  EXPECT_THAT(check_search_settings(default_scenario(info, 4), SearchMode::guided), IsEmpty());
}

void expect_refusal(std::vector<std::string> line, const std::string& setting,
                    const std::string& words) {
  line.insert(line.end(), {"--set", "protocol=bb2", "--set", "network.delta=8", "--set", setting});
  const Finished finished = run_sleepysim(line);
  EXPECT_EQ(finished.status, 2) << line.front() << " " << setting;
  EXPECT_THAT(finished.err, HasSubstr(words));
}

TEST(SearchScope, RefusesWhatItCannotPlay) {
  using Refusals = std::vector<std::pair<std::string, std::string>>;
  const Refusals by_all{{"network.clock_skew=1", "network.clock_skew cannot be applied"},
                        {"network.faults=[{from: 0, until: 2, partition: [[0], [1]]}]",
                         "network.faults cannot be applied"}};
  Refusals by_proofs{{"protocol=simplex", "event-driven"},
                     {"protocol=longest-chain", "is a chain"},
                     {"slots=5", "slots cannot be applied"},
                     {"network.gst=3", "network.gst cannot be applied"}};
  by_proofs.insert(by_proofs.end(), by_all.begin(), by_all.end());
  for (const auto& [setting, words] : by_proofs) {
    expect_refusal({"search", "--exhaustive"}, setting, words);
    expect_refusal({"lower-bound", "bb2", "--parties", "5"}, setting, words);
  }
  for (const std::string command : {"search", "threshold"}) {
    for (const auto& [setting, words] : by_all) expect_refusal({command}, setting, words);
    expect_refusal({command}, "network.gst=9000", "at most 1,000 rounds");
    expect_refusal({command, "--synchrony", "synchronous"}, "network.gst=3", "is not synchronous");
    expect_refusal({command, "--set", "slots=1001"}, "protocol=goldfish", "at most 1,000 slots");
    expect_refusal({command, "--goal", "early-decision"}, "protocol=goldfish", "no early decision");
  }
}

}  // namespace
}  // namespace sleepysim::testing
