#include "studies/delta/claims.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace sleepysim::delta {
namespace {

std::string decision_told(const Record& record, PartyId party) {
  const std::optional<Decision>& decision = record.parties[party].decision;
  if (!decision) return "never decided";
  return fmt::format("decided {} {} round {}", decision->value.text(),
                     decision->time % record.delta == 0 ? "in" : "inside", decision->round);
}

// Of the parties for which `differs`, the one whose decision in either run came first.
template <typename Differs>
std::optional<Difference> first_difference(const Record& reference, const Record& other,
                                           const Differs& differs) {
  const auto round_of = [](const std::optional<Decision>& decision) {
    return decision ? decision->round : RoundRange::open;
  };
  std::optional<Difference> first;
  for (PartyId party = 0; party < std::ssize(reference.parties); ++party) {
    const std::optional<Decision>& expected = reference.parties[party].decision;
    const std::optional<Decision>& found = other.parties[party].decision;
    const Round round = std::min(round_of(expected), round_of(found));
    if (!differs(expected, found) || (first && first->round <= round)) continue;
    first = Difference{party, round,
                       fmt::format("Party {} {} at Delta = 1, but {} here.", party,
                                   decision_told(reference, party), decision_told(other, party))};
  }
  return first;
}

}  // namespace

Outcome run_faultless(const Scenario& scenario) {
  Outcome outcome = run_scenario(scenario);
  const std::optional<Fault>& fault = outcome.record.fault;
  if (!fault) return outcome;
  throw ProtocolFault(fmt::format("{} failed at party {} in round {}, under {} with seed {}: {}",
                                  scenario.protocol->name, fault->party, fault->round,
                                  name_of(scenario.network.model), scenario.seed, fault->what));
}

std::optional<Difference> compare_outcomes(const Outcome& reference, const Outcome& other) {
  const Time delta = other.record.delta;
  auto difference = first_difference(
      reference.record, other.record, [&](const auto& expected, const auto& found) {
        if (!expected || !found) return expected.has_value() != found.has_value();
        return expected->value != found->value || expected->round * delta != found->time;
      });
  const Verdicts& expected = reference.verdicts;
  const Verdicts& found = other.verdicts;
  if (!difference && expected.termination.status != found.termination.status) {
    difference = Difference{.story = "Termination differs. " + expected.termination.story +
                                     found.termination.story};
  }
  const auto scaled = [](const Verdicts& verdicts, Time factor) {
    return verdicts.latency ? verdicts.latency->time * factor : never;
  };
  if (!difference && scaled(expected, delta) != scaled(found, 1)) {
    difference = Difference{.story = "The latency is not Delta times that at Delta = 1."};
  }
  if (!difference) return std::nullopt;
  if (found.synchrony.violated()) difference->story += " " + found.synchrony.story;
  if (found.agreement.violated() && !expected.agreement.violated()) {
    difference->story += " " + found.agreement.story;
  }
  return difference;
}

std::optional<Difference> find_unsafety(const Outcome& reference, const Outcome& churned) {
  const Verdicts& verdicts = churned.verdicts;
  const Verdict& broken = verdicts.agreement.violated() ? verdicts.agreement : verdicts.validity;
  if (!broken.violated()) return std::nullopt;
  Difference difference =
      first_difference(reference.record, churned.record,
                       [](const auto& expected, const auto& found) {
                         return found && (!expected || expected->value != found->value);
                       })
          .value_or(Difference{});
  difference.story = broken.story + " " + difference.story;
  return difference;
}

std::optional<Difference> find_slowness(const Outcome& churned) {
  const Verdict& verdict = churned.verdicts.good_case_latency;
  if (!verdict.violated()) return std::nullopt;
  return Difference{.story = verdict.story};
}

double boundary_latency(const Record& record) {
  const Round claimed = record.instance->claimed_latency();
  if (claimed >= std::ssize(record.rounds)) return 0;
  Time latest = 0;
  for (const PartyId party : record.rounds[claimed].awake) {
    const std::optional<Decision>& decision = record.parties[party].decision;
    if (decision) latest = std::max(latest, decision->time);
  }
  return static_cast<double>(latest) / static_cast<double>(record.delta);
}

int count_mid_round_decisions(const Record& record) {
  return static_cast<int>(
      std::count_if(record.parties.begin(), record.parties.end(), [&](const PartyRecord& party) {
        return party.decision && party.decision->time % record.delta != 0;
      }));
}

}  // namespace sleepysim::delta
