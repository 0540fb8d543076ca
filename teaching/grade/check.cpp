#include "teaching/grade/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "reports/scenario_files.hpp"
#include "runner/run.hpp"
#include "sim/chain/chain_record.hpp"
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
  if (!equal_ignoring_case(info.name, claims.protocol)) return "";
  if (info.event_driven != claims.event_driven || (info.relays && !claims.relays) ||
      (!info.halts && claims.halts) || info.synchrony != claims.synchrony) {
    return fmt::format("{} must be {} {} {} protocol{}{}.", info.name,
                       claims.synchrony == SynchronyModel::asynchronous ? "an" : "a",
                       name_of(claims.synchrony), claims.event_driven ? "event-driven" : "round",
                       claims.halts ? " that halts" : "",
                       claims.relays ? "" : ", without `relays`");
  }
  const bool is_fast = !claims.latency || (!info.latency_for && info.latency <= *claims.latency &&
                                           info.latency_covers_sleepers);
  if (info.problem == claims.problem && info.participation == claims.participation && is_fast) {
    return "";
  }
  return fmt::format("{} must register as {} under {} participation{}.", info.name,
                     name_of(claims.problem), name_of(claims.participation),
                     claims.latency
                         ? ", with a latency of at most " + format_count(*claims.latency, "round") +
                               " that covers sleepers"
                         : "");
}

std::string unmet_rounds(const Outcome& outcome, Round most) {
  const std::optional<Latency>& latency = outcome.verdicts.latency;
  if (!latency) return "A correct party never decides.";
  if (latency->rounds <= most) return "";
  return fmt::format("The last party decides in round {}, and round {} is the latest allowed.",
                     latency->rounds, most);
}

std::string unmet_growth(const Record& record, int least) {
  if (!record.chain) return "The rubric counts blocks, and this run has no chain.";
  int shortest = record.chain->confirmed;
  for (const PartyId party : record.rounds.back().awake_at_end() & record.correct) {
    shortest = std::min(shortest, record.chain->tips[party]->height);
  }
  if (shortest >= least) return "";
  return fmt::format("A correct party ends with {} confirmed, and needs {}.",
                     format_count(shortest, "block"), least);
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
  if (check.most_rounds) unmet.push_back(unmet_rounds(outcome, *check.most_rounds));
  if (check.least_confirmed) unmet.push_back(unmet_growth(outcome.record, *check.least_confirmed));
  if (check.slack) unmet.push_back(unmet_slack(outcome, *check.slack));
  if (check.within) unmet.push_back(unmet_deadline(outcome, *check.within));
  if (check.same_view) unmet.push_back(unmet_same_view(check, outcome, folder));
  std::erase(unmet, "");
  return join(unmet, " ");
}

Mark mark_of_seeds(const Check& check, Node document, const fs::path& folder) {
  for (int seed = 0; seed < check.seeds; ++seed) {
    document.set("seed", Node::scalar(std::to_string(seed)));
    const Outcome outcome = run_scenario(read_scenario(document, folder));
    const std::string failure = unmet_conditions(check, outcome, folder);
    if (!failure.empty())
      return {fmt::format("With seed {}: {}", seed, failure), to_yaml(document)};
  }
  return {};
}

Mark mark_of(const Rubric& rubric, const Check& check, const fs::path& folder) {
  const Node document = document_of(check, folder, check.file);
  const Scenario scenario = read_scenario(document, folder);
  for (const Claims& claims : rubric.claims) {
    Mark claimed{unmet_claims(claims, *scenario.protocol)};
    if (!claimed.passed()) return claimed;
  }
  if (check.search) {
    // Or a student could assume every attack away.
    const SearchOptions options{.executions = *check.search, .model = {.keeps_assumptions = false}};
    const std::optional<Witness> witness = find_attack(scenario, options).witness;
    return witness ? Mark{witness->violation, witness_to_yaml(*witness)} : Mark{};
  }
  if (check.seeds) return mark_of_seeds(check, document, folder);
  const std::string failure = unmet_conditions(check, run_scenario(scenario), folder);
  return failure.empty() ? Mark{} : Mark{failure, to_yaml(document)};
}

}  // namespace

Mark run_check(const Rubric& rubric, const Check& check, const fs::path& folder,
               const std::function<void()>& load_code) {
  try {
    load_code();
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
