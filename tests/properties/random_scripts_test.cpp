#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <iostream>
#include <sstream>
#include <unordered_map>

#include "runner/run.hpp"
#include "tests/properties/effort.hpp"
#include "tests/properties/random_script.hpp"

namespace sleepysim::testing {
namespace {

struct Hunt {
  int runs = 0;
  /// Outside the good case, some party decided in the round that the good case would have.
  int early = 0;
  /// Of those, the runs in which another party awake in that round did not.
  int divided = 0;
  /// The shrunk scenario, if one failed.
  std::string failure;

  void count(const Outcome& outcome) {
    ++runs;
    const Record& record = outcome.record;
    const Round round = record.instance->claimed_latency();
    int deciders = 0;
    for (const PartyRecord& party : record.parties) {
      if (party.decision && party.decision->round == round) ++deciders;
    }
    if (outcome.verdicts.good_case || deciders == 0) return;
    ++early;
    if (deciders < record.rounds[round].awake.size()) ++divided;
  }
};

std::string complaint_about(const Verdicts& verdicts) {
  for (const Verdict* verdict : {verdicts.failure(), &verdicts.hand_off}) {
    if (verdict != nullptr && verdict->violated()) return verdict->story;
  }
  return "";
}

Hunt hunt(const ProtocolInfo& protocol, Rho rho, int cases) {
  Hunt hunt;
  const auto property = [&] {
    const auto seeds = rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>()));
    const std::uint64_t cast = *seeds;
    const auto moves = *rc::gen::container<std::vector<std::uint64_t>>(seeds);
    const Scenario scenario = random_script(protocol, rho, cast, moves);
    const Outcome outcome = run_scenario(scenario);
    EXPECT_FALSE(outcome.verdicts.boundedness.violated());
    EXPECT_FALSE(outcome.verdicts.participation_model.violated());
    hunt.count(outcome);
    const std::string complaint = complaint_about(outcome.verdicts);
    if (!complaint.empty()) RC_FAIL("\n" + scenario_to_yaml(scenario, complaint));
  };
  rc::detail::TestParams parameters;
  parameters.seed = 2025;
  parameters.maxSuccess = cases;
  parameters.maxSize = 24;
  rc::detail::TestListenerAdapter quiet;
  const std::unordered_map<std::string, rc::detail::Reproduce> no_replays;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters,
                                                quiet, no_replays);
  if (!result.is<rc::detail::SuccessResult>()) {
    std::ostringstream text;
    rc::detail::printResultMessage(result, text);
    hunt.failure = text.str();
  }
  return hunt;
}

class RandomScripts : public ::testing::TestWithParam<const char*> {};

TEST_P(RandomScripts, BreakNothing) {
  const ProtocolInfo* protocol = find_protocol(GetParam());
  ASSERT_NE(protocol, nullptr);
  const Hunt result = hunt(*protocol, protocol->resilience, 2000 * effort());
  std::cout << GetParam() << ": " << result.runs << " runs, " << result.early
            << " with an early decider outside the good case, " << result.divided << " divided\n";
  ASSERT_EQ(result.failure, "");
  EXPECT_GE(result.early, result.runs / 10);
  EXPECT_GE(result.divided, result.runs / 100);
}

INSTANTIATE_TEST_SUITE_P(Sound, RandomScripts,
                         ::testing::Values("bb2", "bb2-up", "bb3", "ba1", "ba1-static",
                                           "ba2-weighted", "ba3", "ba2-static", "gafni-losa",
                                           "ba2-plastic", "ba2-up"));

TEST(RandomScriptControls, BreakWhatIsUnsafe) {
  for (const auto& [name, rho] :
       {std::pair{"ba2", Rho(1, 2)}, std::pair{"bb2", Rho(9, 20)}, std::pair{"ba1", Rho(7, 20)},
        std::pair{"gafni-losa", Rho(2, 3)}}) {
    const std::string failure = hunt(*find_protocol(name), rho, 5000).failure;
    EXPECT_NE(failure.find("protocol: " + std::string(name)), std::string::npos) << name << failure;
  }
}

}  // namespace
}  // namespace sleepysim::testing
