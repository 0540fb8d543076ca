#include "studies/delta/claims.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sim/chain/chain_record.hpp"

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
    if (!differs(party, expected, found) || (first && first->round <= round)) continue;
    first = Difference{party, round,
                       fmt::format("Party {} {} at Delta = 1, but {} here.", party,
                                   decision_told(reference, party), decision_told(other, party))};
  }
  return first;
}

/// Under skew a party's round starts late by its clock's lag.
Time on_own_clock(const Record& record, PartyId party, Time time) {
  return time - record.clock_lag(party);
}

std::optional<Difference> compare_decisions(const Outcome& reference, const Outcome& other) {
  const Record& record = other.record;
  auto difference = first_difference(
      reference.record, record, [&](PartyId party, const auto& expected, const auto& found) {
        if (!expected || !found) return expected.has_value() != found.has_value();
        return expected->value != found->value || expected->grade != found->grade ||
               expected->round * record.delta != on_own_clock(record, party, found->time);
      });
  if (difference) return difference;
  const auto scaled = [](const Verdicts& verdicts, Time factor) {
    return verdicts.latency ? verdicts.latency->time * factor : never;
  };
  const Verdicts& expected = reference.verdicts;
  const Verdicts& found = other.verdicts;
  if (expected.termination.status != found.termination.status) {
    return Difference{.story = "Termination differs. " + expected.termination.story +
                               found.termination.story};
  }
  if (record.longest_lag() == 0 && scaled(expected, record.delta) != scaled(found, 1))
    return Difference{.story = "The latency is not Delta times that at Delta = 1."};
  return std::nullopt;
}

std::string confirmation_told(const Record& record, std::size_t index) {
  if (index >= record.chain->log.size()) return "no block is confirmed";
  const Confirmation& made = record.chain->log[index];
  return fmt::format("{} with the value {} is confirmed in round {}, {}", made.block->text(),
                     made.block->payload.text(), made.time / record.delta,
                     made.by_all == never
                         ? "but never by all"
                         : fmt::format("and by all in round {}", made.by_all / record.delta));
}

std::optional<Difference> compare_logs(const Record& reference, const Record& other) {
  const ChainRecord& expected = *reference.chain;
  const ChainRecord& found = *other.chain;
  for (std::size_t index = 0; index < std::max(expected.log.size(), found.log.size()); ++index) {
    const std::string there = confirmation_told(reference, index);
    const std::string here = confirmation_told(other, index);
    if (there == here) continue;
    const bool is_there = index < expected.log.size();
    const Confirmation& made = (is_there ? expected : found).log[index];
    return Difference{
        made.party, static_cast<Round>(made.time / (is_there ? reference : other).delta),
        fmt::format("At height {} and Delta = 1, {}. Here {}.", index + 1, there, here)};
  }
  if (expected.reorgs.size() == found.reorgs.size()) return std::nullopt;
  return Difference{.story = fmt::format("Reorgs number {} at Delta = 1, but {} here.",
                                         expected.reorgs.size(), found.reorgs.size())};
}

std::optional<Difference> compare_further(const Verdicts& expected, const Verdicts& found) {
  for (std::size_t index = 0; index < expected.further.size(); ++index) {
    const auto& [name, there] = expected.further[index];
    const Verdict& here = found.further[index].verdict;
    if (there.violated() == here.violated()) continue;
    return Difference{
        .story = fmt::format("The verdict on {} differs. {}{}", name, there.story, here.story)};
  }
  return std::nullopt;
}

std::optional<Difference> find_new_violation(const Verdicts& expected, const Verdicts& found) {
  if (expected.failure() != nullptr || found.failure() == nullptr) return std::nullopt;
  return Difference{.story = found.failure()->story};
}

}  // namespace

const Verdict* unsafety_in(const Verdicts& verdicts) {
  if (verdicts.agreement.violated()) return &verdicts.agreement;
  if (verdicts.validity.violated()) return &verdicts.validity;
  const auto safety = std::ranges::find(verdicts.further, "safety", &NamedVerdict::name);
  return safety != verdicts.further.end() && safety->verdict.violated() ? &safety->verdict
                                                                        : nullptr;
}

bool has_output(const Outcome& outcome) {
  const std::shared_ptr<const ChainRecord>& chain = outcome.record.chain;
  return chain ? chain->confirmed > 0 : outcome.verdicts.deciders > 0;
}

Outcome run_faultless(const Scenario& scenario) {
  Outcome outcome = run_scenario(scenario);
  const std::optional<Fault>& fault = outcome.record.fault;
  if (!fault) return outcome;
  throw ProtocolFault(fmt::format("{} failed at party {} in round {}, under {} with seed {}: {}",
                                  scenario.protocol->name, fault->party, fault->round,
                                  name_of(scenario.network.model), scenario.seed, fault->what));
}

std::optional<Difference> compare_outcomes(const Outcome& reference, const Outcome& other) {
  const Verdicts& expected = reference.verdicts;
  const Verdicts& found = other.verdicts;
  if (reference.scenario.protocol->event_driven) return find_new_violation(expected, found);
  auto difference = reference.record.chain ? compare_logs(reference.record, other.record)
                                           : compare_decisions(reference, other);
  if (!difference) difference = compare_further(expected, found);
  if (!difference) return std::nullopt;
  if (found.synchrony.violated()) difference->story += " " + found.synchrony.story;
  if (found.agreement.violated() && !expected.agreement.violated()) {
    difference->story += " " + found.agreement.story;
  }
  return difference;
}

std::optional<Difference> find_unsafety(const Outcome& reference, const Outcome& churned) {
  const Verdict* broken = unsafety_in(churned.verdicts);
  if (broken == nullptr) return std::nullopt;
  if (churned.record.chain) return Difference{.story = broken->story};
  Difference difference =
      first_difference(reference.record, churned.record,
                       [](PartyId /*party*/, const auto& expected, const auto& found) {
                         return found && (!expected || expected->value != found->value);
                       })
          .value_or(Difference{});
  difference.story = broken->story + " " + difference.story;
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
