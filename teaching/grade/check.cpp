#include "teaching/grade/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "reports/scenario_files.hpp"
#include "runner/run.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "studies/search/search.hpp"
#include "support/text.hpp"

namespace sleepysim::grading {

namespace {

namespace fs = std::filesystem;

std::string as_sentences(std::vector<std::string> clauses) {
  for (std::string& clause : clauses) {
    clause.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(clause.front())));
    if (!clause.ends_with('.')) clause += '.';
  }
  return join(clauses, " ");
}

// Each of these returns a sentence that says what is wrong, or nothing.

std::string unmet_claims(const Claims& claims, const ProtocolInfo& info) {
  const bool met = info.problem == claims.problem && info.participation == Participation::dynamic &&
                   !info.latency_for && info.latency <= claims.latency &&
                   info.latency_covers_sleepers;
  if (!equal_ignoring_case(info.name, claims.protocol)) return "";
  if (info.event_driven || info.relays || !info.halts ||
      info.synchrony != SynchronyModel::synchronous) {
    return info.name + " must be a synchronous round protocol that halts, without `relays`.";
  }
  if (met) return "";
  return fmt::format(
      "{} must register as {} under dynamic participation, with a latency of at most {} that "
      "covers sleepers.",
      info.name, name_of(claims.problem), format_count(claims.latency, "round"));
}

std::string unmet_slack(const Outcome& outcome, double slack) {
  const std::optional<Time> delta = outcome.scenario.network.delta;
  if (!delta) return "Delta must be a duration of your choice, not auto.";
  Time slowest = 0;
  for (const RoundRecord& round : outcome.record.rounds) {
    if (round.slowest) slowest = std::max(slowest, round.slowest->delay);
  }
  if (static_cast<double>(*delta) <= (1 + slack) * static_cast<double>(slowest)) return "";
  return fmt::format("A Delta of {} is over {:g}% longer than the slowest message needs.",
                     format_duration(*delta), 100 * slack);
}

std::string unmet_deadline(const Outcome& outcome, Time within) {
  if (outcome.record.chain) {
    const std::optional<Waits> waits = statistics_of_chain(outcome.record).block_latency;
    if (!waits) return "No block is confirmed.";
    if (waits->mean <= static_cast<double>(within)) return "";
    return fmt::format("A block is confirmed after {} on average, and {} is allowed.",
                       format_duration(static_cast<Time>(waits->mean)), format_duration(within));
  }
  const std::optional<Latency>& latency = outcome.verdicts.latency;
  if (!latency) return "A correct party never decides.";
  if (latency->time <= within) return "";
  return fmt::format("The decision takes {}, and {} is allowed.", format_duration(latency->time),
                     format_duration(within));
}

std::optional<std::pair<Value, std::uint64_t>> knowledge(const Record& record, PartyId party,
                                                         Round round) {
  if (!record.correct.contains(party) || round >= std::ssize(record.rounds)) return std::nullopt;
  const std::optional<View> view = record.view(party, round);
  if (!view) return std::nullopt;
  return std::pair(record.parties[party].input, view->digest());
}

std::string unmet_same_view(const Check& check, const Outcome& outcome, const fs::path& folder) {
  const auto& [file, parties, round] = *check.same_view;
  if (outcome.record.chain || outcome.scenario.protocol->event_driven)
    return "The rubric compares views, which only a round protocol that decides once has.";
  const Outcome other = run_scenario(read_scenario(document_of(check, folder, file), folder));
  const PartySet group = read_parties(parties, outcome.scenario);
  if (group.empty()) return "The group whose views are compared is empty.";
  for (const PartyId party : group) {
    const auto here = knowledge(outcome.record, party, round);
    const auto there = knowledge(other.record, party, round);
    if (here && here == there) continue;
    return fmt::format(
        fmt::runtime(here && there ? "Party {} can tell {} from {} in round {}."
                                   : "Party {} must be correct and awake in both {} and {} "
                                     "in round {}."),
        party, check.file, file, round);
  }
  return "";
}

std::string unmet_conditions(const Check& check, const Outcome& outcome, const fs::path& folder) {
  const Verdicts& verdicts = outcome.verdicts;
  if (outcome.record.fault) return verdicts.termination.story;
  if (verdicts.participation_model.violated()) return verdicts.participation_model.story;
  if (verdicts.timing_model.violated()) return verdicts.timing_model.story;
  for (const NamedVerdict& own : verdicts.own_assumptions) {
    if (own.verdict.violated()) return own.verdict.story;
  }
  if (const auto unmet = unmet_expectations(outcome); !unmet.empty()) return as_sentences(unmet);

  const int parties = outcome.scenario.parameters.parties;
  std::vector<std::string> unmet;
  if (check.most_parties && parties > *check.most_parties) {
    unmet.push_back(
        fmt::format("It has {} parties, and {} suffice.", parties, *check.most_parties));
  }
  if (check.slack) unmet.push_back(unmet_slack(outcome, *check.slack));
  if (check.within) unmet.push_back(unmet_deadline(outcome, *check.within));
  if (check.same_view) unmet.push_back(unmet_same_view(check, outcome, folder));
  std::erase(unmet, "");
  return join(unmet, " ");
}

Mark mark_of(const Rubric& rubric, const Check& check, const fs::path& folder) {
  const Node document = document_of(check, folder, check.file);
  const Scenario scenario = read_scenario(document, folder);
  if (rubric.claims) {
    Mark claimed{unmet_claims(*rubric.claims, *scenario.protocol)};
    if (!claimed.passed()) return claimed;
  }
  if (check.search) {
    // Or a student could assume every attack away.
    const SearchOptions options{.executions = *check.search, .model = {.keeps_assumptions = false}};
    const std::optional<Witness> witness = find_attack(scenario, options).witness;
    return witness ? Mark{witness->violation, witness_to_yaml(*witness)} : Mark{};
  }
  const std::string failure = unmet_conditions(check, run_scenario(scenario), folder);
  return failure.empty() ? Mark{} : Mark{failure, to_yaml(document)};
}

}  // namespace

Mark run_check(const Rubric& rubric, const Check& check, const fs::path& folder) {
  try {
    return mark_of(rubric, check, folder);
  } catch (const std::bad_alloc&) {
    return {"The program ran out of memory."};
  } catch (const InputError& error) {
    return {error.what()};
  } catch (const std::exception& error) {
    return {std::string("The program threw an exception: ") + error.what()};
  }
}

}  // namespace sleepysim::grading
