// An event-driven party's story, instant by instant.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "reports/phrases.hpp"
#include "reports/presence.hpp"
#include "reports/trace/history.hpp"
#include "reports/trace/narration.hpp"
#include "reports/trace/turns.hpp"

namespace sleepysim::narration {
namespace {

std::string source_text(const Subject& subject, const Reaction& turn) {
  if (!turn.message || !turn.carrier) return "";
  const std::string carrier = history::carrier_text(*subject.record.instance, turn);
  const PartyId signer = turn.message->signer();
  if (signer == subject.party && carrier.empty()) return "itself";
  const std::string inside =
      carrier.empty() ? "" : fmt::format(", inside party {}'s {}", turn.carrier->signer(), carrier);
  return fmt::format("party {}{}, sent at {}", signer, inside,
                     instant_text(subject.network, turn.sent));
}

std::string cause_line(const Subject& subject, const Reaction& turn) {
  const std::string trigger = history::trigger_text(*subject.record.instance, turn);
  switch (turn.cause) {
    case Reaction::Cause::start: return line("starts", "the protocol");
    case Reaction::Cause::wake: return line("has", "read all that came while it slept");
    case Reaction::Cause::timer: return line("timeout", trigger + " runs out");
    case Reaction::Cause::message:
      return line("gets", trigger + " from " + source_text(subject, turn));
    case Reaction::Cause::quorum: break;
  }
  return line("quorum", trigger) + line("", "the last from " + source_text(subject, turn));
}

std::string sending_lines(const Record& record, const Dispatch& dispatch, PartyId party) {
  std::string lines;
  for (const Messages group : dispatch.messages.groups()) {
    if (!group.signers().contains(party)) continue;
    lines += line("sends", history::sending_text(record, group.content(), dispatch.to) +
                               (dispatch.corrupt ? ", for the adversary" : ""));
  }
  return lines;
}

std::string turn_lines(const Subject& subject, const Reaction& turn, int view_before) {
  const Record& record = subject.record;
  std::string lines = cause_line(subject, turn);
  for (std::size_t index = turn.first_reason; index < turn.end_reason; ++index) {
    const history::Test test = history::describe_test(record.reasons[index]);
    lines += line(test.passed ? "passes" : "FAILS", test.text);
  }
  if (const auto& decision = record.parties[turn.party].decision; decision && turn.decided)
    lines += line("decides", decision_text(*record.instance, *decision));
  if (turn.view != view_before) lines += line("enters", fmt::format("view {}", turn.view));
  for (const Dispatch& dispatch : turn.dispatches)
    lines += sending_lines(record, dispatch, turn.party);
  return lines;
}

void add_sleep(const Subject& subject, Time first, Time end, Instants& instants) {
  const Record& record = subject.record;
  const auto sleeps = sleeps_of(record, {subject.party});
  for (const auto& [from, until] : sleeps[subject.party]) {
    const bool wakes = until < end_of_run(record);
    if (from >= first && from < end) {
      instants[from] +=
          line("sleeps", wakes ? "until " + instant_text(subject.network, until) : "to the end");
    }
  }
}

}  // namespace

std::vector<const Reaction*> turns_of(const Subject& subject) {
  std::vector<const Reaction*> turns;
  for (const Reaction& turn : subject.record.reactions) {
    if (turn.party == subject.party) turns.push_back(&turn);
  }
  return turns;
}

Instants tell_turns(const Subject& subject, std::span<const Reaction* const> turns, int view,
                    Time first, Time end) {
  const Record& record = subject.record;
  const Reaction* halting = history::halting_turns(record)[subject.party];
  Instants instants;
  add_sleep(subject, first, halting != nullptr ? std::min(end, halting->time) : end, instants);
  for (const Reaction* turn : turns) {
    instants[turn->time] += turn_lines(subject, *turn, std::exchange(view, turn->view));
    if (turn == halting) instants[turn->time] += line("halts", "for good");
  }
  const std::optional<Corrupted>& fell = record.parties[subject.party].corrupted;
  if (!fell) return instants;
  if (const Time time = fell->round * record.delta; time >= first && time < end)
    instants[time] += line("is", "corrupt from now on: the adversary acts for it");
  for (const Dispatch& dispatch : record.dispatches) {
    if (!dispatch.corrupt || dispatch.time < first || dispatch.time >= end) continue;
    if (const std::string lines = sending_lines(record, dispatch, subject.party); !lines.empty())
      instants[dispatch.time] += lines;
  }
  return instants;
}

std::string join_instants(const NetworkSpec& network, const Instants& instants) {
  std::string text;
  std::string last_heading;
  for (const auto& [time, lines] : instants) {
    const std::string heading = fmt::format("At {}.\n", instant_text(network, time));
    text += (heading == last_heading ? "" : heading) + lines;
    last_heading = heading;
  }
  return text;
}

}  // namespace sleepysim::narration
