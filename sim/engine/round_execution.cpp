#include "sim/engine/round_execution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "sim/chain/ledger.hpp"
#include "sim/model/compaction.hpp"
#include "support/input_error.hpp"

namespace sleepysim {

void RoundExecution::begin_run() {
  members_.clear();
  members_.reserve(record_.parties.size());
  for (PartyId party = 0; party < std::ssize(record_.parties); ++party) {
    members_.push_back({.replica = {.party = party, .state = {.input = plan_->inputs[party]}}});
  }
  buffer_.reset(record_, timing_, interference_);
  runtime_.reset(*plan_->instance, store(), timing_.delta, plan_->seed);
  keeps_views_ = plan_->keep_history;
  outbox_.clear();
  persona_stretches_.clear();
  persona_members_.clear();
  kept_turns_.clear();
  group_clocks();
}

void RoundExecution::group_clocks() {
  clock_groups_.clear();
  if (record_.longest_lag() == 0) return;
  if (record_.longest_lag() >= record_.delta) {
    throw InputError(
        {},
        fmt::format(
            "with this network.clock_skew, two clocks are {:.2f} rounds apart",
            static_cast<double>(record_.longest_lag()) / static_cast<double>(record_.delta)),
        "A round protocol needs them less than a round apart: lower the skew, or raise "
        "network.delta to over twice the skew");
  }
  std::map<Time, PartySet> by_lag;
  for (PartyId party = 0; party < std::ssize(members_); ++party)
    by_lag[clock_lag(party)].insert(party);
  for (auto& [lag, parties] : by_lag) clock_groups_.push_back({lag, std::move(parties)});
  if (timing_.network != nullptr) record_.longest_transit = record_.longest_lag() + 1;
}

void RoundExecution::begin_round() {
  if (keeps_views_)
    record_.view_ids.resize(record_.view_ids.size() + members_.size(), Record::no_view);
  if (ledger_) ledger_->chain().slots = round_ / plan_->instance->rounds_per_slot() + 1;
  if (plan_->instance->info().relays) buffer_.relay(round_, now_, awake_);
  next_group_ = 0;
  step_next_group();
}

void RoundExecution::step_next_group() {
  if (clock_groups_.empty()) {
    call(Trigger::step, awake_);
  } else {
    call(Trigger::step, awake_ & clock_groups_[next_group_++].parties);
  }
  if (next_group_ < clock_groups_.size()) return;
  heard_until_ = round_ * record_.delta;
  let_adversary_act();
}

Time RoundExecution::next_event() {
  if (next_group_ == clock_groups_.size()) return never;
  return round_ * record_.delta + clock_groups_[next_group_].lag;
}

void RoundExecution::reach_instant(const PartySet& was_awake, bool ends_stretch) {
  if (!ends_stretch) {
    // A SlotExecution passes on instants that are of no concern here.
    if (now_ == next_event()) step_next_group();
    return;
  }
  buffer_.settle();
  // A party cannot send on an arrival, so it can be told of a whole stretch at the stretch's end.
  // That keeps a run's cost independent of Delta.
  if (plan_->instance->info().reacts_to_arrivals) call(Trigger::arrival, was_awake);
  heard_until_ = now_;
  if (now_ < round_end()) call(Trigger::wake, awake_ - was_awake);
}

void RoundExecution::call(Trigger trigger, const PartySet& parties) {
  trigger_ = trigger;
  activated_.clear();
  for (const PartyId party : parties) {
    if (!halted_.contains(party)) activated_.push_back(party);
  }
  if (activated_.empty()) return;
  driver_->activate(*this, activated_);
  post_outbox();
}

void RoundExecution::serve(PartyId party) {
  if (record_.fault) return;
  Member& member = members_[party];
  try {
    activate_member(member);
  } catch (...) {
    record_.fault = Fault{party, round_, describe_current_exception()};
  }
  note_state(member.replica);
}

void RoundExecution::activate_member(Member& member) {
  const PartyId party = member.replica.party;
  Activation activation = activation_of_correct(party, trigger_);
  if (trigger_ != Trigger::arrival) {
    buffer_.read(member.inbox, {.party = party, .now = now_, .before = round_});
    activation.view = member.inbox.known;
    if (trigger_ == Trigger::step && keeps_views_)
      record_.view_ids[round_ * members_.size() + party] = activation.view;
    perform(member.replica, activation);
    return;
  }
  // A copy, so that the half-delivered round stays out of what `on_wake` is shown.
  Inbox inbox = member.inbox;
  for (const Time instant : buffer_.arrival_instants(inbox, party, heard_until_, now_)) {
    if (member.replica.state.decision || member.replica.state.halted) return;
    buffer_.read(inbox, {.party = party, .now = instant, .before = round_ + 1});
    activation.now = instant;
    activation.view = inbox.known;
    perform(member.replica, activation);
  }
}

void RoundExecution::perform(PartyReplica& replica, const Activation& activation) {
  const auto before = std::ssize(outbox_.messages);
  runtime_.perform(replica, activation, outbox_);
  if (!keeps_turns_) return;
  kept_turns_.push_back({replica.party,
                         activation,
                         {outbox_.messages.begin() + before, outbox_.messages.end()},
                         replica.state});
  kept_turns_.back().activation.ledger = nullptr;
}

std::optional<Round> RoundExecution::replay_alone(PartyId party, const Instance& fresh) {
  store().forget_out_of_round();
  runtime_.reset(fresh, store(), record_.delta, plan_->seed);
  PartyReplica replica{.party = party, .state = {.input = record_.parties[party].input}};
  for (const KeptTurn& turn : kept_turns_) {
    if (turn.party != party) continue;
    Outbox outbox;
    try {
      runtime_.perform(replica, turn.activation, outbox);
    } catch (...) {
      return turn.activation.round;
    }
    if (outbox.messages != turn.sent || !replica.state.has_outcome_of(turn.after)) {
      return turn.activation.round;
    }
  }
  return std::nullopt;
}

std::vector<Arrival> RoundExecution::arrivals(PartyId party, Messages wanted, Time now) {
  return in_order_seen(buffer_.arrivals(party, wanted, now), party, record_, backlog_rules_,
                       plan_->seed);
}

void RoundExecution::post_outbox() {
  std::vector<Outgoing>& sent = outbox_.messages;
  if (sent.empty()) return;
  transmissions_.clear();
  if (timing_.network != nullptr) {
    for (const Outgoing& each : sent)
      transmissions_.push_back(each.transmission(store(), cost(each.message)));
  }
  const std::size_t first = record_.dispatches.size();
  buffer_.send(round_, now_, sent, transmissions_, trigger_ == Trigger::step);
  sent.clear();
  for (std::size_t index = first; index < record_.dispatches.size(); ++index) {
    count_sent(Store::id(record_.dispatches[index].messages),
               Store::id(record_.dispatches[index].to));
  }
}

void RoundExecution::count_sent(SetId messages, SetId to) {
  if (!plan_->cost) return;
  const SetTable& sets = store().sets();
  sets.for_each(messages, [&](MessageId message) {
    count_traffic(message, sets.size(to),
                  sets.contains(to, store().signed_message(message).signer));
  });
}

Round RoundExecution::horizon() const {
  Round least = awake_.empty() ? 0 : std::numeric_limits<Round>::max();
  for (const PartyId party : awake_)
    least = std::min(least, members_[party].replica.forgets_before);
  // All know a forgotten block, so forgetting would carry it across a partition.
  return std::min(least, buffer_.oldest_under_way(now_).value_or(least));
}

void RoundExecution::visit_ids(Compaction& compaction) {
  const auto visit = [&](Member& member, std::span<const SetId> ignored, bool is_correct) {
    // Reading for sleepers too lets the buffer drop what has arrived.
    if (!compaction.has_moved())
      buffer_.read(member.inbox, {member.replica.party, now_, round_ + 1, ignored});
    compaction.view(member.inbox.known, is_correct);
    compaction.view(member.inbox.shared, is_correct);
    return member.inbox.cursor;
  };
  std::uint32_t unread = std::numeric_limits<std::uint32_t>::max();
  for (Member& member : members_) {
    unread = std::min(unread, visit(member, {}, record_.correct.contains(member.replica.party)));
  }
  for (std::size_t persona = 0; persona < persona_stretches_.size(); ++persona) {
    PersonaMembers& stretch = persona_stretches_[persona];
    for (std::size_t index = stretch.begin; index < stretch.end; ++index) {
      unread = std::min(unread, visit(persona_members_[index], personas_[persona].ignored, false));
    }
    compaction.view(stretch.told, false);
  }
  buffer_.visit_ids(compaction, unread);
  if (compaction.has_moved()) runtime_.reset(*plan_->instance, store(), timing_.delta, plan_->seed);
}

}  // namespace sleepysim
