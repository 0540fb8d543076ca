#include "reports/trace/trace.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "reports/json/result_json.hpp"
#include "support/text.hpp"
#include "tests/harness/harness.hpp"
#include "tests/reports/outcomes.hpp"

namespace sleepysim::testing {
namespace {

std::string trace_text(const Outcome& outcome) {
  const TemporaryFolder folder;
  OutputFile file(folder.path("trace.jsonl"));
  write_trace(outcome, file);
  file.commit();
  return read_file(folder.path("trace.jsonl"));
}

std::vector<Json> trace_lines(const Outcome& outcome) {
  const std::string text = trace_text(outcome);
  std::vector<Json> lines;
  for (const std::string_view line : split(trim(text), '\n')) lines.push_back(Json::parse(line));
  return lines;
}

/// Rebuilds a run's result from its trace, as docs/reference/trace.md says to read it.
struct TraceReader {
  void read(const Json& line) {
    const std::string event = line["event"];
    if (line.contains("time")) {
      EXPECT_GE(line["time"].get<Time>(), now) << line;
      now = line["time"];
    }
    if (line.contains("id")) define(event, line);
    if (event == "start") parties = line["parties"];
    if (event == "wake") {
      EXPECT_TRUE(awake.insert(line["party"].get<int>()).second) << line;
    }
    if (event == "sleep" || event == "corrupt") awake.erase(line["party"].get<int>());

    if (event == "send") send(line);
    if (event == "round") deliveries.push_back(0);
    if (event == "decide") {
      EXPECT_TRUE(awake.contains(line["party"])) << line;
      decisions[line["party"]] = {line["value"], line["round"]};
    }
  }

  void define(const std::string& event, Json line) {
    EXPECT_EQ(line["id"], defined[event].size());
    if (line.contains("carries")) {
      EXPECT_LT(line["carries"], defined["bundle"].size());
    }
    for (const Json& message : line.value("messages", Json::array())) {
      EXPECT_LT(message, defined["message"].size());
    }
    line.erase("id");
    EXPECT_TRUE(distinct.insert(line.dump()).second) << "written twice: " << line;
    defined[event].push_back(line);
  }

  void send(const Json& line) {
    EXPECT_EQ(defined["message"].at(line["message"])["signer"], line["party"]);
    deliveries.back() +=
        line["to"].is_null() ? parties : defined["group"].at(line["to"])["parties"].size();
  }

  Time now = 0;
  std::size_t parties = 0;
  std::set<int> awake;
  std::map<int, Json> decisions;
  std::vector<std::size_t> deliveries;
  std::map<std::string, std::vector<Json>> defined;
  std::set<std::string> distinct;
};

void expect_trace_gives_result(const std::string& yaml) {
  const Outcome outcome = outcome_with_history(yaml);
  TraceReader reader;
  for (const Json& line : trace_lines(outcome)) reader.read(line);

  const Json result = result_to_json(outcome);
  ASSERT_EQ(reader.deliveries.size(), result["rounds"].size());
  for (const Json& round : result["rounds"]) {
    EXPECT_EQ(reader.deliveries[round["round"]], round["deliveries"]) << round;
  }
  for (const Json& party : result["parties"]) {
    const Json& decision = party["decision"];
    EXPECT_EQ(reader.decisions[party["id"]],
              decision.is_null() ? Json() : Json({decision["value"], decision["round"]}));
  }
  EXPECT_EQ(reader.awake.size(), outcome.record.rounds.back().awake_at_end().size());
}

TEST(Trace, RebuildsTheResult) {
  expect_trace_gives_result(napping_scenario);
  expect_trace_gives_result(read_file("scenarios/ba2-one-traitor.yaml"));
  expect_trace_gives_result(
      "{protocol: bb3, parties: 12, network: {delta: 8, delays: random},"
      " adversary: {corrupt: 0-2, strategy: random, participation: flicker}}");
  expect_trace_gives_result(read_file("docs/examples/kept-keys.yaml"));
  expect_trace_gives_result(
      "{protocol: bb3, parties: 12, network: {delta: 8},"
      " adversary: {corrupt_at: {2: 5}, strategy: corrupt-deciders, participation: flicker}}");
}

TEST(Trace, HasTheDocumentedLines) {
  const std::string text = trace_text(outcome_with_reasons(napping_scenario));
  EXPECT_THAT(text, ::testing::StartsWith(R"({"event":"start","version":1,"parties":7,)"
                                          R"("corrupt":[6],"time_unit":"ticks","delta":10,)"));
  EXPECT_THAT(
      split(text, '\n'),
      ::testing::IsSupersetOf<std::string_view>({
          R"({"event":"round","round":2,"time":20,"awake":5})",
          R"({"event":"message","id":0,"signer":0,"kind":"echo","value":1})",
          R"({"event":"send","round":0,"time":0,"party":0,"kind":"echo","value":1,"message":0,"to":null})",
          R"({"event":"bundle","id":0,"messages":[0]})",
          R"({"event":"group","id":0,"parties":[2]})",
          R"({"event":"send","round":1,"time":10,"party":6,"kind":"vote","value":null,"message":7,"to":0,"delay":25})",
          R"({"event":"sleep","round":2,"time":20,"party":3})",
          R"({"event":"wake","round":3,"time":34,"party":3})",
          R"({"event":"decide","round":3,"time":34,"party":3,"value":1,"by_fallback":false})",
          R"({"event":"halt","round":16,"time":160,"party":3})",
          R"({"event":"end","rounds":17,"fault":null})",
      }));
}

TEST(Trace, ShowsTheMomentOfCorruption) {
  const std::string text = trace_text(outcome_with_reasons(
      "{protocol: bb2, parties: 7, adversary: {corrupt_at: {3: 6}, strategy: corrupt-leader}}"));
  EXPECT_THAT(text, ::testing::HasSubstr(R"("corrupt":[],)"));
  EXPECT_THAT(text, ::testing::HasSubstr(R"("message":0,"to":null}
{"event":"corrupt","round":0,"time":0,"party":0,"after_step":true}
)"));
  EXPECT_THAT(text, ::testing::HasSubstr(R"({"event":"round","round":3,"time":3,"awake":5}
{"event":"corrupt","round":3,"time":3,"party":6,"after_step":false}
)"));
}

TEST(Trace, WritesNoNumberThatADoubleWouldRound) {
  // The leader is silent, so the fallback runs on the number that stands in for bottom.
  const std::string text =
      trace_text(outcome_with_reasons("{protocol: bb2, parties: 4, fallback: ba3, seed: "
                                      "9007199254740993, adversary: {corrupt: 0}}"));
  EXPECT_THAT(text, ::testing::HasSubstr(R"("value":"9223372036854775807")"));
  EXPECT_THAT(text, ::testing::Not(::testing::ContainsRegex(":[0-9]{16}")));
}

TEST(Trace, GrowsWithThePartiesThoughEachCarriesAllTheOthers) {
  const auto bytes = [](int parties) {
    const std::string yaml = "{protocol: bb3, parties: " + std::to_string(parties) + "}";
    return trace_text(outcome_with_reasons(yaml)).size();
  };
  EXPECT_LT(bytes(200), 5 * bytes(50));
}

std::vector<Json> events_named(const std::vector<Json>& lines, const std::string& event) {
  std::vector<Json> found;
  std::ranges::copy_if(lines, std::back_inserter(found),
                       [&](const Json& line) { return line["event"] == event; });
  return found;
}

TEST(Trace, GivesTheResultOfEventsAndOfSkewedRoundsInOrderOfTime) {
  expect_trace_gives_result(healing_scenario);
  for (const std::string protocol : {"bb2", "bracha", "simplex", "hotstuff"}) {
    SCOPED_TRACE(protocol);
    expect_trace_gives_result("protocol: " + protocol +
                              "\nparties: 10\nnetwork: {delta: 20, delays: random, clock_skew: 4}\n"
                              "adversary: {corrupt: 9, corrupt_at: {1: 8}, strategy: equivocate}");
  }
}

TEST(Trace, TellsTurnsViewsAndFaults) {
  const std::vector<Json> lines = trace_lines(outcome_with_history(healing_scenario));
  const auto timer =
      std::ranges::find_if(lines, [](const Json& line) { return line.contains("timer"); });
  ASSERT_NE(timer, lines.end());
  EXPECT_EQ(
      *timer,
      Json::parse(R"({"event":"turn","round":3,"time":30,"party":0,"cause":"timer","timer":0})"));
  EXPECT_EQ(timer[1]["view"], 0);
  EXPECT_EQ(timer[2]["event"], "send");
  EXPECT_EQ(events_named(lines, "view").at(0)["time"], 60);
  EXPECT_EQ(events_named(lines, "fault_end").at(0)["time"], 50);
  const std::size_t side = events_named(lines, "fault_start").at(0)["partition"][1];
  EXPECT_EQ(events_named(lines, "group").at(side)["parties"], Json({2, 3}));
  EXPECT_EQ(events_named(lines, "halt").size(), 4);
}

TEST(Trace, NamesTheOneRecipientOfAVote) {
  const std::vector<Json> lines =
      trace_lines(outcome_with_history("{protocol: hotstuff, parties: 4}"));
  const std::vector<Json> sends = events_named(lines, "send");
  const auto unicast =
      std::ranges::find_if(sends, [](const Json& send) { return !send["to"].is_null(); });
  ASSERT_NE(unicast, sends.end());
  EXPECT_EQ(events_named(lines, "group").at(unicast->at("to"))["parties"].size(), 1);
}

void expect_trace_gives_chain(const Outcome& outcome) {
  TraceReader reader;
  std::map<std::int64_t, int> heights{{0, 0}};
  std::map<int, int> confirmed;
  const std::vector<Json> lines = trace_lines(outcome);
  for (const Json& line : lines) {
    if (line["event"] != "decide") reader.read(line);
    if (line["event"] == "block") heights[line["block"]] = heights.at(line["parent"]) + 1;
    if (line["event"] == "confirm") confirmed[line["party"]] = heights.at(line["block"]);
  }
  const Json result = result_to_json(outcome);
  for (const Json& party : result["parties"]) EXPECT_EQ(party["confirmed"], confirmed[party["id"]]);
  EXPECT_EQ(result["chain"]["reorgs"], events_named(lines, "reorg").size());
  EXPECT_EQ(result["traffic"]["deliveries"],
            std::reduce(reader.deliveries.begin(), reader.deliveries.end()));
  EXPECT_EQ(events_named(lines, "conflict").size(), result["properties"]["safety"] == "violated");
}

TEST(Trace, GivesEachPartysLog) {
  expect_trace_gives_chain(outcome_with_history(forking_scenario));
  expect_trace_gives_chain(outcome_with_history("{protocol: bb2, parties: 5, slots: 12}"));
  expect_trace_gives_chain(outcome_with_history("{protocol: bracha, parties: 4, slots: 9}"));
}

TEST(Trace, KeepsMessagesApartAfterAChainMovesToAFreshStore) {
  const Outcome outcome = outcome_with_history("{protocol: simplex, parties: 4, slots: 250}");
  ASSERT_FALSE(outcome.record.earlier_stores.empty());
  expect_trace_gives_chain(outcome);
}

}  // namespace
}  // namespace sleepysim::testing
