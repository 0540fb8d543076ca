// One member's turns: which rule runs, and what becomes of what it sends.
#include <fmt/format.h>

#include <algorithm>

#include "sim/events/event_execution.hpp"
#include "sim/model/engine_access.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim {

std::vector<Arrival> EventExecution::arrivals(PartyId /*party*/, Messages /*wanted*/,
                                              Time /*now*/) {
  throw ProtocolFault(
      "an event-driven protocol has no Turn::arrivals. Use on_message, which runs as each one "
      "comes");
}

void EventExecution::run_member(Knower knower) {
  Member& member = members_[knower];
  member.is_ready = true;
  if (!member.is_running) catch_up(knower);
  run_due_rules(knower);
  std::vector<Timer>& timers = member.replica.timers;
  while (member.is_running && !record_.fault) {
    // A chain ends when its views do.
    if (ledger_ && member.replica.view_number >= plan_->instance->parameters().slots)
      timers.clear();
    const auto first = std::ranges::min_element(timers, {}, &Timer::due);
    if (first == timers.end() || first->due > now_) break;
    const int number = first->number;
    timers.erase(first);
    count_own_turn(knower);
    take_turn(knower, {.cause = Cause::timer, .timer = number});
    run_due_rules(knower);
  }
  member.is_ready = false;
}

void EventExecution::catch_up(Knower knower) {
  Member& member = members_[knower];
  if (member.replica.state.halted) return;
  member.is_running = true;
  const bool has_slept = std::exchange(member.has_started, true);
  if (!has_slept) take_turn(knower, {Cause::start});
  run_due_rules(knower);
  order_backlog(member);
  for (const Waiting& waiting : std::exchange(member.backlog, {})) {
    if (!member.is_running) return;
    member.own_turns = 0;
    knowledge_.learn(knower, waiting.message, waiting.sent, member.due);
    run_due_rules(knower);
  }
  if (has_slept && member.persona < 0) take_turn(knower, {Cause::wake});
}

void EventExecution::order_backlog(Member& member) const {
  if (member.persona >= 0 || round_ >= std::ssize(backlog_rules_)) return;
  const BacklogRule& rule = backlog_rules_[round_];
  std::vector<Waiting>& backlog = member.backlog;
  if (rule.order == Backlog::newest_first) std::reverse(backlog.begin(), backlog.end());
  if (rule.order == Backlog::random) {
    Random(Random::mix(Random::mix(plan_->seed, member.replica.party), now_)).shuffle(backlog);
  }
  std::stable_partition(backlog.begin(), backlog.end(), [&](const Waiting& waiting) {
    return rule.first.contains(store().signed_message(waiting.message).signer);
  });
}

void EventExecution::run_due_rules(Knower knower, bool messages_only) {
  Member& member = members_[knower];
  const auto& rules = EngineAccess::rules(*plan_->instance->event_protocol());
  while (member.next_due < member.due.size()) {
    const DueRule due = member.due[member.next_due];
    const bool on_quorum = rules[due.rule].size > 0;
    if (on_quorum && messages_only) return;
    ++member.next_due;
    take_turn(knower, {on_quorum ? Cause::quorum : Cause::message, due});
  }
  member.due.clear();
  member.next_due = 0;
}

void EventExecution::take_turn(Knower knower, const Event& event) {
  Member& member = members_[knower];
  PartyReplica& replica = member.replica;
  if (replica.state.halted || record_.fault) return;
  const bool is_correct = knower < record_.parties.size();
  Activation activation{knower == stand_in_ ? Trigger::dry_run : Trigger::event, round_, now_};
  if (is_correct) activation = activation_of_correct(replica.party, Trigger::event);
  if (knower == stand_in_) {
    activation.reasons = &imagined_.tests;
    activation.unsent = &imagined_.actions;
  }
  activation.view = knower;
  const std::size_t first_reason = record_.reasons.size();
  const int view_before = replica.view_number;
  const bool had_decided = replica.state.decision.has_value();
  try {
    call_protocol(*plan_->instance, replica, activation, event);
  } catch (...) {
    outbox_.clear();
    return fail(knower, describe_current_exception());
  }
  member.is_running = !replica.state.halted;

  const bool is_done = replica.state.halted || replica.state.decision.has_value() != had_decided;
  const bool has_changed = is_done || replica.view_number != view_before;
  if (is_correct && keeps_turns_) {
    activation.ledger = nullptr;
    kept_turns_.push_back({replica.party, event, activation, knowledge_.view(knower),
                           outbox_.messages, replica.state});
  }
  const bool is_worth_telling =
      has_changed || !outbox_.messages.empty() || record_.reasons.size() > first_reason;
  const bool is_told = is_correct && plan_->keep_reasons && is_worth_telling;
  if (is_told) note_reaction(member, event, first_reason, !had_decided && replica.state.decision);
  if (is_correct && has_changed) note_state(replica);
  someone_is_newly_done_ |= is_done;
  if (!outbox_.messages.empty() || !outbox_.timers.empty()) send_outbox(knower, is_told);
}

void EventExecution::call_protocol(const Instance& instance, PartyReplica& replica,
                                   const Activation& activation, const Event& event) {
  const EventProtocol& protocol = *instance.event_protocol();
  runtime_.react(replica, activation, outbox_, [&](Turn& turn) {
    const auto& rules = EngineAccess::rules(protocol);
    switch (event.cause) {
      case Cause::start: return protocol.start(turn);
      case Cause::wake: return protocol.on_wake(turn);
      case Cause::timer: return protocol.on_timer(turn, event.timer);
      case Cause::message:
        return rules[event.due.rule].on_message(turn, store().message(event.due.message));
      case Cause::quorum: break;
    }
    const EngineAccess::Rule& rule = rules[event.due.rule];
    rule.on_quorum(
        turn, store().messages(knowledge_.quorum(activation.view, event.due.message, rule.mixed)));
  });
}

void EventExecution::note_reaction(const Member& member, const Event& event,
                                   std::size_t first_reason, bool decided) {
  Reaction& reaction = record_.reactions.emplace_back();
  reaction.party = member.replica.party;
  reaction.time = now_;
  reaction.cause = event.cause;
  reaction.number = event.timer;
  reaction.view = member.replica.view_number;
  reaction.decided = decided;
  reaction.first_reason = first_reason;
  reaction.end_reason = record_.reasons.size();
  if (event.cause != Cause::message && event.cause != Cause::quorum) return;
  reaction.message = store().message(event.due.message);
  reaction.carrier = store().message(event.due.carrier);
  reaction.sent = event.due.sent;
  reaction.number = EngineAccess::rules(*plan_->instance->event_protocol())[event.due.rule].size;
}

void EventExecution::send_outbox(Knower knower, bool is_told) {
  Member& member = members_[knower];
  const PartyId party = member.replica.party;
  for (const Timer& timer : outbox_.timers) {
    if (knower != stand_in_) alarms_.push({timer.due, knower});
    if (timer.due == now_) make_ready(knower);
  }
  knowledge_.index_new_messages();
  for (const Outgoing& outgoing : outbox_.messages) {
    if (member.persona >= 0) {
      send_for_persona(member, outgoing);
    } else {
      queue_for_posting({outgoing, party});
      if (is_told) record_.reactions.back().dispatches.push_back(record_.dispatches.back());
    }
    if (outgoing.to != Outgoing::everyone && !store().sets().contains(outgoing.to, party)) continue;
    knowledge_.learn(knower, outgoing.message, now_, member.due);
  }
  if (!outbox_.messages.empty()) count_own_turn(knower);
  stop_if_flooded(party);
  outbox_.clear();
}

void EventExecution::count_own_turn(Knower knower) {
  // A lone leader may go through all of a chain's views at one instant.
  constexpr int turns_per_view = 20;
  Member& member = members_[knower];
  if (std::exchange(member.round_counted, round_) != round_) member.own_turns = 0;
  if (member.own_turns++ == 0) member.counted_since = now_;
  if (member.own_turns <= limits::own_turns + turns_per_view * plan_->instance->parameters().slots)
    return;
  fail(knower,
       fmt::format(
           "it sends or sets timers without end: it gave itself over {} turns {}. Let it wait "
           "for another party's message, or for a longer timer",
           format_thousands(limits::own_turns),
           member.counted_since == now_ ? "at one instant" : "within one Delta"));
}

void EventExecution::fail(Knower knower, std::string what) {
  Member& member = members_[knower];
  member.is_running = false;
  if (knower < record_.parties.size()) {
    record_.fault = Fault{member.replica.party, round_, std::move(what)};
  } else {
    // A corrupt party that crashes on a view no correct party has is no fault of the protocol.
    member.replica.state.halted = round_;
  }
}

std::optional<Round> EventExecution::replay_alone(PartyId party, const Instance& fresh) {
  runtime_.reset(fresh, store(), record_.delta, plan_->seed);
  PartyReplica replica{.party = party, .state = {.input = record_.parties[party].input}};
  const Knower knower = knowledge_.add_knower();
  for (const KeptTurn& turn : kept_turns_) {
    if (turn.party != party) continue;
    knowledge_.assume(knower, turn.view);
    Activation activation = turn.activation;
    activation.view = knower;
    outbox_.clear();
    try {
      call_protocol(fresh, replica, activation, turn.event);
    } catch (...) {
      return activation.round;
    }
    if (outbox_.messages != turn.sent || !replica.state.has_outcome_of(turn.after))
      return activation.round;
  }
  return std::nullopt;
}

}  // namespace sleepysim
