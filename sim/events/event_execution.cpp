// The order of events: arrivals, then the parties that have something to do, then what they sent.
#include "sim/events/event_execution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "sim/chain/ledger.hpp"
#include "sim/model/compaction.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim {

void EventExecution::begin_run() {
  const int parties = static_cast<int>(record_.parties.size());
  knowledge_.reset(store(), parties);
  transit_.reset(record_, timing_, interference_);
  runtime_.reset(*plan_->instance, store(), timing_.delta, plan_->seed);
  members_.clear();
  alarms_ = {};
  for (PartyId party = 0; party < parties; ++party) {
    members_.push_back({.replica = {.party = party, .state = {.input = plan_->inputs[party]}}});
    if (clock_lag(party) > 0) alarms_.push({clock_lag(party), static_cast<Knower>(party)});
  }
  twins_.assign(parties, {});
  plays_.clear();
  stand_in_.reset();
  everyone_ = store().intern(PartySet::all(parties));
  followed_ = {};
  ready_.clear();
  outbox_.clear();
  posted_.clear();
  said_within_.clear();
  sent_ = empty_set;
  sent_lately_.clear();
  sent_since_freeing_ = 0;
  someone_is_newly_done_ = has_stopped_ = false;
  kept_turns_.clear();
}

void EventExecution::begin_round() {
  for (PersonaPlay& play : plays_) {
    play.audience.reset();
    for (const Knower knower : play.members) members_[knower].is_running = false;
  }
  play_instant();
  // The adversary sees what was sent at this instant, and may still set its delays.
  let_adversary_act();
  follow_awake();
  post();
}

Time EventExecution::next_event() {
  if (has_stopped_) return never;
  while (!alarms_.empty() && !is_live(alarms_.top())) alarms_.pop();
  return std::min(transit_.next_arrival(), alarms_.empty() ? never : alarms_.top().time);
}

Time EventExecution::next_timer(PartyId party) const {
  const std::vector<Timer>& timers = members_[party].replica.timers;
  return timers.empty() ? never : std::ranges::min(timers, {}, &Timer::due).due;
}

bool EventExecution::is_live(const Alarm& alarm) const {
  const Member& member = members_[alarm.member];
  const PartyReplica& replica = member.replica;
  if (replica.state.halted || (member.persona < 0 && record_.corrupt.contains(replica.party)))
    return false;
  return !member.has_started ||
         std::ranges::find(replica.timers, alarm.time, &Timer::due) != replica.timers.end();
}

void EventExecution::reach_instant(const PartySet& /*was_awake*/, bool /*ends_stretch*/) {
  // What falls due as a round ends belongs to the next, whose roster says who is awake for it.
  if (now_ == round_end() || has_stopped_) return;
  play_instant();
  post();
}

void EventExecution::follow_awake() {
  if (followed_ == awake_) return;
  for (const PartyId party : followed_ - awake_) members_[party].is_running = false;
  for (const PartyId party : awake_ - followed_) make_ready(party);
  followed_ = awake_;
}

void EventExecution::make_ready(Knower knower) {
  Member& member = members_[knower];
  const PartyId party = member.replica.party;
  const bool may_run =
      member.persona < 0 ? awake_.contains(party) && now_ >= clock_lag(party) : member.is_running;
  if (!may_run || knower == stand_in_ || member.is_ready || member.replica.state.halted) return;
  member.is_ready = true;
  ready_.push_back(knower);
}

void EventExecution::play_instant() {
  follow_awake();
  transit_.deliver(now_, [this](const Posted& posted, PartyId party) { receive(posted, party); });
  for (; !alarms_.empty() && alarms_.top().time <= now_; alarms_.pop()) {
    if (is_live(alarms_.top())) make_ready(alarms_.top().member);
  }
  // Personas come after the parties, and run on the adversary's actor.
  std::sort(ready_.begin(), ready_.end());
  const auto personas = std::ranges::lower_bound(ready_, record_.parties.size());
  activated_.assign(ready_.begin(), personas);
  ready_.erase(ready_.begin(), personas);
  if (!activated_.empty()) {
    driver_->wait_until(now_);
    driver_->activate(*this, activated_);
  }
  pass_on_within_personas();
}

void EventExecution::serve(PartyId party) {
  run_member(party);
}

void EventExecution::receive(const Posted& posted, PartyId party) {
  hand_over(party, posted.outgoing.message, posted.sent);
  if (plays_.empty()) return;
  const auto round = static_cast<std::size_t>(posted.sent / record_.delta);
  for (const Knower twin : twins_[party]) {
    const std::vector<SetId>& ignored = personas_[members_[twin].persona].ignored;
    if (round < ignored.size() && store().sets().contains(ignored[round], posted.sender)) continue;
    hand_over(twin, posted.outgoing.message, posted.sent);
  }
}

void EventExecution::hand_over(Knower knower, MessageId message, Time sent) {
  Member& member = members_[knower];
  if (!member.is_running) {
    if (!member.replica.state.halted) member.backlog.push_back({message, sent});
    return;
  }
  knowledge_.learn(knower, message, sent, member.due);
  if (member.due.empty()) return;
  member.own_turns = 0;
  // Waking an actor costs many times what a rule on one message does. So those rules run here, on
  // the actor that keeps the clock, and a party's own actor is woken for all else.
  run_due_rules(knower, member.persona < 0);
  if (!member.due.empty()) make_ready(knower);
}

void EventExecution::post() {
  if (std::exchange(someone_is_newly_done_, false)) has_stopped_ = may_stop_now();
  if (posted_.empty() || record_.fault) return;
  sent_since_freeing_ += posted_.size();
  // A simulated network starts its copies by the driver's clock.
  if (timing_.network != nullptr && timing_.network->is_simulated()) driver_->wait_until(now_);
  const PartyId sender = posted_.back().sender;
  transit_.send(posted_);
  stop_if_flooded(sender);
  if (!ledger_) return;
  ledger_->chain().slots = std::min(record_.latest_view + 1, plan_->instance->parameters().slots);
  // With a generous Delta, a round holds a great many views.
  constexpr std::size_t views_worth = 32;
  free_history(views_worth * (record_.parties.size() + views_worth));
}

void EventExecution::stop_if_flooded(PartyId sender) {
  const bool is_flooded = posted_.size() + transit_.messages() > limits::messages_under_way ||
                          transit_.bytes() + knowledge_.bytes() > limits::event_bytes ||
                          sent_since_freeing_ > limits::event_messages;
  if (!is_flooded || record_.fault) return;
  record_.fault = Fault{
      sender, round_,
      fmt::format(
          "the parties send without end: they passed the limit of {} messages, of {} under way, or "
          "of {} to "
          "keep track of them. Send once for each view, and in a chain call Turn::forget_before",
          format_thousands(limits::event_messages), format_thousands(limits::messages_under_way),
          format_bytes(limits::event_bytes))};
}

bool EventExecution::is_over() {
  if (Execution::is_over()) return true;
  if (next_event() != never || !transit_.is_empty()) return false;
  const auto has_work_waiting = [&](PartyId party) {
    const Member& member = members_[party];
    return !member.has_started || !member.backlog.empty() || !member.replica.timers.empty();
  };
  const PartySet asleep = record_.correct - done_ - awake_;
  const bool chain_is_whole = ledger_ && record_.latest_view >= plan_->instance->parameters().slots;
  record_.quiescent =
      chain_is_whole || (round_ >= plan_->adversary_rests_from &&
                         std::none_of(asleep.begin(), asleep.end(), has_work_waiting));
  return record_.quiescent;
}

Round EventExecution::horizon() const {
  Round least = awake_.empty() ? 0 : std::numeric_limits<Round>::max();
  for (const PartyId party : awake_)
    least = std::min(least, members_[party].replica.forgets_before);
  return least;
}

void EventExecution::visit_ids(Compaction& compaction) {
  if (compaction.has_moved()) {
    runtime_.reset(*plan_->instance, store(), timing_.delta, plan_->seed);
    sent_since_freeing_ = 0;
  }
  for (Member& member : members_) {
    if (!compaction.has_moved()) {
      std::erase_if(member.backlog,
                    [&](const Waiting& each) { return compaction.is_forgotten(each.message); });
    }
    for (Waiting& waiting : member.backlog) compaction.message(waiting.message);
  }
  for (PersonaPlay& play : plays_) {
    if (play.audience) compaction.parties(*play.audience);
  }
  if (!compaction.has_moved()) gather_sent(compaction.source());
  compaction.view(sent_, false);
  compaction.parties(everyone_);
  transit_.visit_ids(compaction);
  knowledge_.visit_ids(compaction, store(), record_.correct);
}

}  // namespace sleepysim
