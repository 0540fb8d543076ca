#include "reports/trace/explain.hpp"

#include <fmt/format.h>

#include "reports/phrases.hpp"
#include "reports/trace/history.hpp"
#include "reports/trace/narration.hpp"
#include "sim/chain/chain_record.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

/// What became of the party, as the end of a sentence.
std::string party_fate(const Outcome& outcome, PartyId party) {
  const Record& record = outcome.record;
  const std::optional<Decision>& decision = record.parties[party].decision;
  if (!decision && !record.correct.contains(party)) return "";
  if (record.chain) {
    const BlockData& tip = *record.chain->tips[party];
    if (tip.height == 0) return " confirms no block";
    return fmt::format(" confirms {}, up to {}", format_count(tip.height, "block"),
                       block_name(*record.instance, tip));
  }
  if (!decision) return " never decides";
  const std::string decides = " decides " + decision_text(*record.instance, *decision);
  if (outcome.scenario.protocol->event_driven)
    return decides + " at " + instant_text(outcome.scenario.network, decision->time);
  return fmt::format("{} in round {}{}", decides, decision->round,
                     outcome.deployment ? ", at " + format_duration(decision->time) : "");
}

std::string party_heading(const Outcome& outcome, PartyId party) {
  const Record& record = outcome.record;
  std::vector<std::string> traits{record.corrupt.contains(party) ? "corrupt" : "correct"};
  if (const std::string moment = history::corruption_moment(record, party); !moment.empty()) {
    traits.front() += " " + moment;
  }
  if (!record.chain && is_broadcast(outcome.scenario.protocol->problem) &&
      party == outcome.scenario.parameters.leader) {
    traits.emplace_back("the leader");
  }
  if (const auto input = history::relevant_input(record, party); input && !record.chain) {
    traits.push_back("input " + input->text());
  }
  if (const auto& deployment = outcome.deployment) {
    traits.push_back("at " +
                     printable(deployment->topology->sites()[deployment->site_of[party]].name));
  }
  if (const Time lag = record.clock_lag(party); lag > 0)
    traits.push_back("its clock " + span_text(outcome.scenario.network, lag) + " behind");
  return fmt::format("Party {} ({}){}.\n", party, join(traits, ", "), party_fate(outcome, party));
}

}  // namespace

std::string narration::line(std::string_view verb, std::string_view text) {
  return fmt::format("  {:<7} {}\n", verb, text);
}

std::string narration::tell_execution(const Subject& subject, Time origin) {
  const Record& record = subject.record;
  if (!record.instance->info().event_driven)
    return join_rounds(tell_rounds(subject, 0, static_cast<Round>(record.rounds.size())), 0);
  const bool waits =
      record.correct.contains(subject.party) && !record.parties[subject.party].decision;
  return join_instants(subject.network, tell_turns(subject, turns_of(subject), 0, 0, never)) +
         (waits ? tell_waiting(subject, origin) : "");
}

std::string explain_party(const Outcome& outcome, PartyId party) {
  const Record& record = outcome.record;
  if (party < 0 || party >= std::ssize(record.parties)) {
    throw InputError({"--explain"}, fmt::format("there is no party {}", party),
                     fmt::format("Name one from 0 to {}", record.parties.size() - 1));
  }
  return party_heading(outcome, party) +
         (record.chain ? narration::tell_chain(outcome, party)
                       : narration::tell_execution({outcome.scenario.network, record, party}));
}

}  // namespace sleepysim
