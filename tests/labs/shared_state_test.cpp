#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "sim/check/isolation.hpp"
#include "tests/harness/executions.hpp"
#include "tests/labs/lab_folder.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Every party runs `write` in round 0, and decides what `read` gives it in round 1.
Plan plan_of_board(int parties, const std::function<void(Turn&)>& write,
                   const std::function<Value(Turn&)>& read) {
  const ProtocolInfo protocol = toy_protocol([=](Turn& turn, Kind /*note*/) {
    if (turn.round() == 0) return write(turn);
    turn.decide(read(turn));
    turn.halt();
  });
  return plan_for(protocol, std::vector<Value>(parties, 1));
}

TEST(CraftySharing, IsFoundIfTheFirstPartyResetsIt) {
  static thread_local Value board;
  const Plan plan = plan_of_board(
      7, [](Turn& turn) { board = turn.party() == 0 ? turn.input() : board; },
      [](Turn& /*turn*/) { return board; });
  EXPECT_THAT(find_shared_state(*plan.instance).value_or(""), HasSubstr("run again alone"));
  EXPECT_THROW(require_isolated_in(plan), SharedStateFault);
}

TEST(CraftySharing, IsFoundIfItIsUsedOnlyUnderLockstep) {
  static std::map<Round, Value> by_round;
  const Plan plan = plan_of_board(
      7, [](Turn& turn) { by_round[turn.round()] = turn.input(); },
      [](Turn& turn) { return turn.delta() == 1 ? by_round[0] : turn.input(); });
  EXPECT_THAT(find_shared_state(*plan.instance).value_or(""), HasSubstr("run again alone"));
}

TEST(CraftySharing, IsFoundIfItIsUsedOnlyAtOneSize) {
  static Value board;
  const auto write = [](Turn& turn) { board = turn.input(); };
  // Only with 20 parties or more is there a party 19 to lead.
  const auto read = [](Turn& turn) { return turn.leader_of(19) == 19 ? board : turn.input(); };
  const Plan plan = plan_of_board(20, write, read);
  EXPECT_EQ(find_shared_state(*plan.instance), std::nullopt);
  EXPECT_THAT([&] { require_isolated_at_own_size(*plan.instance); },
              ThrowsMessage<SharedStateFault>(HasSubstr("Turn::memory")));
}

TEST(CraftySharing, IsFoundIfEachExecutionHasItsOwnEntry) {
  static std::map<Value, PartySet> boards;
  // Party 0's coin is a key that all who hear it have, and that no other execution has.
  const ProtocolInfo protocol = toy_protocol([](Turn& turn, Kind note) {
    if (turn.round() == 0) {
      if (turn.party() == 0) turn.multicast(note, turn.coin().below(1'000'000));
      return;
    }
    const Value key = turn.view().smallest_value();
    if (turn.round() == 1) return boards[key].insert(turn.party());
    turn.decide(key.is_bottom() ? 0 : static_cast<int>(boards[key].contains(6)));
    turn.halt();
  });
  EXPECT_THAT(
      find_shared_state(*plan_for(protocol, std::vector<Value>(7, 1)).instance).value_or(""),
      HasSubstr("could not hear"));
}

TEST(CraftySharing, IsNotFoundInABuiltInProtocolOfAnySize) {
  for (const ProtocolInfo* protocol : registered_protocols()) {
    for (const int parties : {6, 11}) {
      const Plan plan = plan_for(*protocol, std::vector<Value>(parties, 1));
      EXPECT_EQ(find_shared_state(*plan.instance), std::nullopt) << protocol->name;
    }
  }
}

/// The checks of a protocol whose parties run `write` in round 0, and decide `read` in round 1. The
/// last is of another protocol.
Json checks_of_board(const std::string& write, const std::string& read) {
  const TemporaryFolder folder;
  folder.write("p.py", fmt::format(R"(from sleepysim import *
board = {{}}
@protocol("p", latency=1)
class P(Protocol):
    common = {{}}
    def __init__(self, setup):
        self.n, self.own = setup.parties, {{}}
    def step(self, turn):
        if turn.round == 0:
            {}
        else:
            turn.decide({})
            turn.halt()
)",
                                   write, read));
  folder.write("rubric.yaml", R"(title: t
python: {p.py: p}
checks:
- {name: n, points: 1, scenario: {protocol: p, parties: 6, expect: &agree {agreement: holds}}}
- {name: n, points: 1, scenario: {protocol: p, parties: 70, expect: *agree}}
- {name: n, points: 1, scenario: {protocol: bb2, expect: *agree}}
)");
  return Json::parse(run_sleepysim({"grade", folder.path(), "--json"}).out).at("checks");
}

TEST(CraftySharing, CostsEveryCheckOfThatProtocolInPython) {
  if (!has_python()) GTEST_SKIP() << "there is no Python";
  for (const auto& [write, read] : {
           std::pair{"board[turn.party] = turn.input", "min(board.values())"},
           {"P.common.setdefault(turn.round, turn.input)", "P.common.get(0)"},
           {"self.own[0] = turn.input", "self.own.get(0)"},
           {"board[0] = turn.input if turn.party == 0 else board.get(0)",
            "board[0] if self.n == 70 else turn.input"},
       }) {
    const Json checks = checks_of_board(write, read);
    EXPECT_THAT(checks[0].at("failure").dump(), HasSubstr("`p` shares state")) << read;
    EXPECT_THAT(checks[1].at("failure").dump(), HasSubstr("`p` shares state")) << read;
    EXPECT_EQ(checks[2].at("score"), 1);
  }
  const Json counted = checks_of_board("board[0] = board.get(0, 0) + 1", "turn.input");
  for (const Json& check : counted) EXPECT_EQ(check.at("score"), 1) << check;
}

}  // namespace
}  // namespace sleepysim::testing
