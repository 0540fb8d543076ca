#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runner/run.hpp"
#include "runner/scenario/properties.hpp"
#include "sim/chain/chain_record.hpp"

namespace sleepysim {
namespace {

std::string with_verdict_story(const std::string& sentence, const Verdict& verdict) {
  return verdict.story.empty() ? sentence : sentence + ": " + verdict.story;
}

std::string decision_in_words(std::optional<Value> value, std::optional<Round> round) {
  return (value ? " " + value->text() : "") + (round ? fmt::format(" in round {}", *round) : "");
}

// What a party did instead. Empty if it decided as expected.
std::optional<std::string> other_decision(const ExpectedDecision& expected, const Record& record,
                                          PartyId party) {
  const auto& decision = record.parties[party].decision;
  if (!decision) return record.corrupt.contains(party) ? "had been corrupted" : "never decided";
  if (expected.value.value_or(decision->value) == decision->value &&
      expected.round.value_or(decision->round) == decision->round) {
    return std::nullopt;
  }
  return "decided" + decision_in_words(decision->value, decision->round);
}

void add_unmet_decisions(const ExpectedDecision& expected, const Record& record,
                         std::vector<std::string>& unmet) {
  std::map<std::string, PartySet> by_decision;
  for (const PartyId party : expected.parties) {
    if (const auto instead = other_decision(expected, record, party))
      by_decision[*instead].insert(party);
  }
  for (const auto& [instead, parties] : by_decision) {
    const bool one = parties.size() == 1;
    unmet.push_back(fmt::format("expected {} {} to decide{}, but {} {}", one ? "party" : "parties",
                                parties.text(), decision_in_words(expected.value, expected.round),
                                one ? "it" : "they", instead));
  }
}

void add_unmet_counts(const Expectation& expect, const Record& record,
                      std::vector<std::string>& unmet) {
  const auto compare = [&](const char* name, std::optional<int> expected, std::ptrdiff_t found) {
    if (!expected || (record.chain && expected == found)) return;
    unmet.push_back(
        fmt::format("expected {}: {}, but found {}", name, *expected,
                    record.chain ? std::to_string(found) : "that this run has no chain"));
  };
  compare("confirmed", expect.confirmed, record.chain ? record.chain->confirmed : 0);
  compare("reorgs", expect.reorgs, record.chain ? std::ssize(record.chain->reorgs) : 0);
}

}  // namespace

std::vector<std::string> unmet_expectations(const Outcome& outcome) {
  if (!outcome.scenario.expect) return {};
  const Expectation& expect = *outcome.scenario.expect;
  const Verdicts& verdicts = outcome.verdicts;
  std::vector<std::string> unmet;
  const auto compare = [&](const char* name, const auto& expected, const auto& found,
                           const Verdict& verdict) {
    if (expected == found) return;
    unmet.push_back(with_verdict_story(
        fmt::format("expected {}: {}, but found {}", name, expected, found), verdict));
  };
  if (expect.bounded)
    compare("bounded", *expect.bounded, !verdicts.boundedness.violated(), verdicts.boundedness);
  if (expect.synchronous)
    compare("synchronous", *expect.synchronous, !verdicts.synchrony.violated(), verdicts.synchrony);
  if (expect.good_case) compare("good_case", *expect.good_case, verdicts.good_case, {});
  for (const NamedProperty& property : named_properties) {
    const Verdict& verdict = verdicts.*property.verdict;
    if (const auto& status = expect.*property.expected)
      compare(property.name, name_of(*status), name_of(verdict.status), verdict);
  }
  for (const auto& [name, status] : expect.further) {
    const auto found = std::ranges::find(verdicts.further, name, &NamedVerdict::name);
    const bool is_checked = found != verdicts.further.end();
    compare(name.c_str(), name_of(status),
            is_checked ? name_of(found->verdict.status) : "that this run has no such property",
            is_checked ? found->verdict : Verdict{});
  }
  add_unmet_counts(expect, outcome.record, unmet);
  if (expect.latency) {
    const char* none =
        verdicts.deciders == 0 ? "that nobody decided" : "a party that never decided";
    compare("latency", std::to_string(*expect.latency),
            verdicts.latency ? std::to_string(verdicts.latency->rounds) : none, {});
  }
  for (const ExpectedDecision& decision : expect.decisions)
    add_unmet_decisions(decision, outcome.record, unmet);
  return unmet;
}

Expectation expectation_of(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  Expectation expect;
  expect.bounded = !verdicts.boundedness.violated();
  if (verdicts.synchrony.violated()) expect.synchronous = false;
  expect.good_case = verdicts.good_case;
  for (const NamedProperty& property : named_properties) {
    const Status status = (verdicts.*property.verdict).status;
    if (status != Status::not_applicable) expect.*property.expected = status;
  }
  for (const auto& [name, verdict] : verdicts.further) {
    if (verdict.status != Status::not_applicable) expect.further.emplace_back(name, verdict.status);
  }
  if (const auto& chain = outcome.record.chain) {
    expect.confirmed = chain->confirmed;
    expect.reorgs = static_cast<int>(chain->reorgs.size());
  }
  if (verdicts.latency) expect.latency = verdicts.latency->rounds;
  std::map<std::pair<Round, Value>, PartySet> deciders;
  for (PartyId party = 0; party < std::ssize(outcome.record.parties); ++party) {
    if (const auto& decision = outcome.record.parties[party].decision) {
      deciders[{decision->round, decision->value}].insert(party);
    }
  }
  for (const auto& [decision, parties] : deciders)
    expect.decisions.push_back({parties, decision.second, decision.first});
  return expect;
}

}  // namespace sleepysim
