#include "teaching/grade/conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "runner/claims.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "sim/model/limits.hpp"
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

std::string unmet_safety_mark(const ProtocolInfo* info) {
  if (info == nullptr || info->unsafe.empty()) return "";
  return as_sentences({fmt::format("the protocol {} is marked unsafe, and earns no points: {}",
                                   info->name, info->unsafe)});
}

std::string unmet_registration(const Claims& claims, const ProtocolInfo& info) {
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

std::string unmet_declarations(const Claims& claims, const Instance& instance) {
  const std::string& name = instance.info().name;
  for (const std::string& wanted : claims.open_kinds) {
    const KindInfo* kind = instance.find_kind(wanted);
    if (kind != nullptr && !kind->spec.valid && !kind->spec.certificate && kind->spec.chance >= 1)
      continue;
    return fmt::format(
        "{} must declare `{}` without `valid`, `certificate` or `chance`, as the attacks send it.",
        name, wanted);
  }
  if (!claims.leaders_in_turn) return "";
  // Up to the longest run, since a list of leaders may stray from the turns at any point.
  const Parameters& parameters = instance.parameters();
  for (int view = 0; view < std::max(limits::rounds, parameters.slots); ++view) {
    if (instance.leader_of(view) != (parameters.leader + view) % parameters.parties)
      return name + " must let all parties lead in turn, without `rotate_leaders`.";
  }
  return "";
}

/// Of the protocol and the fallback that a student's scenario names.
std::string unmet_choice(const Check& check, const Instance& instance) {
  const ProtocolInfo& info = instance.info();
  if (check.problem && info.problem != *check.problem) {
    return fmt::format("The task is {}, and {} solves {}.", name_of(*check.problem), info.name,
                       name_of(info.problem));
  }
  if (takes_key(check, "protocol") && !info.unsafe.empty()) return unmet_safety_mark(&info);
  return takes_key(check, "fallback") ? unmet_safety_mark(fallback_of(instance)) : "";
}

std::string unmet_model(const Rubric& rubric, const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  if (outcome.record.fault) return verdicts.termination.story;
  if (verdicts.participation_model.violated()) return verdicts.participation_model.story;
  if (verdicts.timing_model.violated()) return verdicts.timing_model.story;
  if (rubric.within_corruption && verdicts.corruption_model.violated())
    return verdicts.corruption_model.story;
  for (const NamedVerdict& own : verdicts.own_assumptions) {
    if (own.verdict.violated()) return own.verdict.story;
  }
  return "";
}

/// An expectation that is met only because there is nothing to judge.
std::string met_vacuously(const Outcome& outcome) {
  const Expectation expect = outcome.scenario.expect.value_or(Expectation{});
  const Record& record = outcome.record;
  const Verdicts& verdicts = outcome.verdicts;
  if (std::ranges::any_of(expect.decisions, &PartySet::empty, &ExpectedDecision::parties))
    return "A group that must decide is empty.";
  const auto has_no_party = [](const RoundRecord& round) {
    return round.awake.empty() && round.shifts.empty();
  };
  if (std::ranges::all_of(record.rounds, has_no_party)) return "No correct party is ever awake.";
  // With late messages, or beyond the bound, doing nothing may be just what is right.
  if (verdicts.synchrony.violated() || verdicts.boundedness.violated()) return "";
  if ((expect.agreement == Status::holds || expect.validity == Status::holds) &&
      !expect.termination && verdicts.deciders == 0 && verdicts.termination.violated()) {
    return "Nothing wrong is decided only because no correct party decides at all.";
  }
  const auto is_safety = [](const auto& expected) {
    return expected.first == "safety" && expected.second == Status::holds;
  };
  if (record.chain && record.chain->confirmed == 0 && !expect.confirmed &&
      std::ranges::any_of(expect.further, is_safety)) {
    return "Safety holds only because no block is confirmed.";
  }
  return "";
}

std::string unmet_outcome(const Rubric& rubric, const Outcome& outcome) {
  if (std::string story = unmet_model(rubric, outcome); !story.empty()) return story;
  if (const auto unmet = unmet_expectations(outcome); !unmet.empty()) return as_sentences(unmet);
  return met_vacuously(outcome);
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

std::string unmet_slack(const Outcome& outcome, Time delta, double slack) {
  Time slowest = 0;
  for (const RoundRecord& round : outcome.record.rounds) {
    if (round.slowest) slowest = std::max(slowest, round.slowest->delay);
  }
  if (static_cast<double>(delta) <= (1 + slack) * static_cast<double>(slowest)) return "";
  return fmt::format("A Delta of {} is over {:g}% longer than the slowest message needs.",
                     format_duration(delta), 100 * slack);
}

std::string unmet_delta(const Check& check, const Outcome& outcome) {
  const NetworkSpec& network = outcome.scenario.network;
  if (network.delta) return check.slack ? unmet_slack(outcome, *network.delta, *check.slack) : "";
  const bool is_asked = check.slack || (network.on_platform() && takes_key(check, "network.delta"));
  return is_asked ? "Delta must be a duration of your choice, not auto." : "";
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

std::string unmet_same_view(const Rubric& rubric, const Check& check, const Outcome& outcome,
                            const fs::path& folder) {
  const auto& [file, parties, round, expect] = *check.same_view;
  if (outcome.record.chain || outcome.scenario.protocol->event_driven)
    return "The rubric compares views, which only a round protocol that decides once has.";
  Node document = document_of(rubric, check, folder, file);
  if (expect) document.set("expect", *expect);
  const Outcome other = run_scenario(read_scenario(document, folder));
  if (const std::string unmet = expect ? unmet_outcome(rubric, other) : ""; !unmet.empty())
    return fmt::format("In {}: {}", file, unmet);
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

}  // namespace

std::string unmet_claims(const Rubric& rubric, const Check& check, const Instance& instance) {
  const ProtocolInfo& info = instance.info();
  for (const Claims& claims : rubric.claims) {
    if (!equal_ignoring_case(info.name, claims.protocol)) continue;
    for (const std::string& unmet : {unmet_registration(claims, info), unmet_safety_mark(&info),
                                     unmet_declarations(claims, instance)}) {
      if (!unmet.empty()) return unmet;
    }
  }
  return unmet_choice(check, instance);
}

std::string unmet_conditions(const Rubric& rubric, const Check& check, const Outcome& outcome,
                             const fs::path& folder) {
  if (std::string failure = unmet_outcome(rubric, outcome); !failure.empty()) return failure;

  const int parties = outcome.scenario.parameters.parties;
  std::vector<std::string> unmet;
  if (check.most_parties && parties > *check.most_parties) {
    unmet.push_back(
        fmt::format("It has {} parties, and {} suffice.", parties, *check.most_parties));
  }
  if (check.most_rounds) unmet.push_back(unmet_rounds(outcome, *check.most_rounds));
  if (check.least_confirmed) unmet.push_back(unmet_growth(outcome.record, *check.least_confirmed));
  unmet.push_back(unmet_delta(check, outcome));
  if (check.within) unmet.push_back(unmet_deadline(outcome, *check.within));
  if (check.same_view) unmet.push_back(unmet_same_view(rubric, check, outcome, folder));
  std::erase(unmet, "");
  return join(unmet, " ");
}

}  // namespace sleepysim::grading
