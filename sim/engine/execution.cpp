#include "sim/engine/execution.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "sim/model/user_code.hpp"

namespace sleepysim {

Execution::Execution()
    : runtime_([this](PartyId party, Messages wanted, Time now) {
        return in_order_seen(buffer_.arrivals(party, wanted, now), party, record_, backlog_rules_,
                             plan_->seed);
      }) {}

void Execution::reset(const Plan& plan, const Timing& timing) {
  const int parties = plan.instance->parameters().parties;
  if (std::ssize(plan.inputs) != parties || timing.delta < 1) {
    throw std::invalid_argument("a plan needs an input for each party and a positive Delta");
  }
  plan_ = &plan;
  on_network_ = timing.network != nullptr;

  // A copy of the last record may still be in use, and its messages with it.
  if (record_.store.use_count() != 1) record_.store = std::make_shared<Store>();
  record_.store->reset(*plan.instance, plan.seed);
  record_.instance = plan.instance;
  record_.delta = timing.delta;
  record_.corrupt = plan.corrupt;
  record_.correct = PartySet::all(parties) - plan.corrupt;
  record_.parties.clear();
  record_.rounds.clear();
  record_.dispatches.clear();
  record_.reasons.clear();
  record_.view_ids.clear();
  record_.fault.reset();
  record_.cut_short = false;
  record_.keys = plan.keys;
  record_.ignored_decision.reset();
  record_.longest_transit = 0;

  members_.clear();
  members_.reserve(parties);
  record_.parties.reserve(parties);
  for (PartyId party = 0; party < parties; ++party) {
    record_.parties.push_back({.input = plan.inputs[party]});
    members_.push_back({.replica = {.party = party, .state = record_.parties.back()}});
    if (plan.corrupt.contains(party)) record_.parties.back().corrupted.emplace();
  }
  buffer_.reset(record_, timing);
  runtime_.reset(*plan.instance, *record_.store, timing.delta);
  halted_ = {};
  now_ = 0;
  costs_.clear();
  outbox_.clear();
  backlog_rules_.clear();
  personas_.clear();
  persona_members_.clear();
  kept_turns_.clear();
  prepare_thread_for_crashes();
}

void Execution::run(const Plan& plan, const Timing& timing, Driver& driver) {
  reset(plan, timing);
  Adversary passive;
  const std::shared_ptr<Adversary> made = plan.make_adversary ? plan.make_adversary() : nullptr;
  Adversary& adversary = made ? *made : passive;
  for (round_ = 0; round_ < plan.max_rounds; ++round_) {
    play_round(adversary, driver);
    if (record_.fault || finished(adversary)) return;
    if (plan.stop_when && plan.stop_when(record_)) {
      record_.cut_short = true;
      return;
    }
  }
}

void Execution::play_round(Adversary& adversary, Driver& driver) {
  RoundRecord& round = record_.rounds.emplace_back();
  round.awake = record_.correct;
  record_.view_ids.resize(record_.view_ids.size() + members_.size(), Record::no_view);
  sleep_changes_.clear();
  {
    const Store::Scope scope(*record_.store);
    Roster roster(*this);
    adversary.plan(roster);
  }
  round.corrupt = record_.corrupt.size();
  fix_shifts();

  call(driver, Trigger::step, round.awake);
  if (record_.fault) return;
  let_adversary_act(adversary);

  const PartySet opening = round.awake - round.corrupted_after_step;
  const PartySet* awake = &opening;
  for (const Shift& shift : round.shifts) {
    pass_time(driver, shift.time, *awake);
    call(driver, Trigger::wake, shift.awake - *awake);
    awake = &shift.awake;
  }
  pass_time(driver, (round_ + 1) * record_.delta, *awake);
}

void Execution::corrupt(const PartySet& parties, bool after_step) {
  const PartySet fallen = parties & record_.correct;
  record_.corrupt |= fallen;
  record_.correct -= fallen;
  for (const PartyId party : fallen) record_.parties[party].corrupted = {round_, after_step};
  RoundRecord& round = record_.rounds.back();
  if (!after_step) {
    round.awake -= fallen;
    return;
  }
  round.corrupted_after_step |= fallen;
  // A shift that moved only these parties is no shift any more.
  PartySet before = round.awake - round.corrupted_after_step;
  std::vector<Shift> kept;
  for (const Shift& shift : round.shifts) {
    const PartySet after = shift.awake - fallen;
    if (after != std::exchange(before, after)) kept.push_back({shift.time, after});
  }
  round.shifts = std::move(kept);
}

void Execution::fix_shifts() {
  if (sleep_changes_.empty()) return;
  std::stable_sort(sleep_changes_.begin(), sleep_changes_.end(),
                   [](const auto& left, const auto& right) { return left.offset < right.offset; });
  RoundRecord& round = record_.rounds.back();
  for (const SleepChange& change : sleep_changes_) {
    const PartySet before = round.awake_at_end();
    const PartySet after =
        change.wakes ? before | (change.parties & record_.correct) : before - change.parties;
    if (after == before) continue;
    const Time time = now_ + change.offset;
    if (round.shifts.empty() || round.shifts.back().time != time) round.shifts.push_back({time});
    round.shifts.back().awake = after;
  }
}

void Execution::let_adversary_act(Adversary& adversary) {
  try {
    const Store::Scope scope(*record_.store);
    Move move(*this);
    adversary.act(move);
  } catch (const ProtocolFault& fault) {
    // The protocol's own validity test failed on a corrupt message, which any recipient would run.
    const PartyId recipient = record_.correct.empty() ? 0 : *record_.correct.begin();
    record_.fault = Fault{recipient, round_, fault.what()};
  }
}

void Execution::pass_time(Driver& driver, Time until, const PartySet& awake) {
  heard_until_ = now_;
  driver.wait_until(until);
  now_ = until;
  buffer_.settle();
  // A party cannot send on an arrival, so it can be told of a whole stretch at the stretch's end.
  // That keeps a run's cost independent of Delta.
  if (plan_->instance->info().reacts_to_arrivals) call(driver, Trigger::arrival, awake);
}

void Execution::call(Driver& driver, Trigger trigger, const PartySet& parties) {
  trigger_ = trigger;
  activated_.clear();
  for (const PartyId party : parties) {
    if (!halted_.contains(party)) activated_.push_back(party);
  }
  if (activated_.empty()) return;
  driver.activate(activated_);
  post_outbox();
}

void Execution::serve(PartyId party) {
  if (record_.fault) return;
  Member& member = members_[party];
  try {
    activate_member(member);
  } catch (...) {
    record_.fault = Fault{party, round_, describe_current_exception()};
  }
  record_.parties[party] = member.replica.state;
  if (member.replica.state.halted) halted_.insert(party);
}

void Execution::activate_member(Member& member) {
  const PartyId party = member.replica.party;
  Activation activation{.trigger = trigger_,
                        .round = round_,
                        .now = now_,
                        .reasons = plan_->keep_reasons ? &record_.reasons : nullptr,
                        .ignored = &record_.ignored_decision};
  if (trigger_ != Trigger::arrival) {
    buffer_.read(member.inbox, {.party = party, .now = now_, .before = round_});
    activation.view = member.inbox.known;
    if (trigger_ == Trigger::step)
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

void Execution::perform(PartyReplica& replica, const Activation& activation) {
  const auto before = static_cast<std::ptrdiff_t>(outbox_.size());
  runtime_.perform(replica, activation, outbox_);
  if (!keeps_turns_) return;
  kept_turns_.push_back(
      {replica.party, activation, {outbox_.begin() + before, outbox_.end()}, replica.state});
}

std::optional<Round> Execution::replay_alone(PartyId party, const Instance& fresh) {
  const auto outcome = [](const PartyRecord& state) {
    return std::tuple(state.decision ? std::optional(state.decision->value) : std::nullopt,
                      state.halted, state.fallback_input);
  };
  record_.store->forget_out_of_round();
  runtime_.reset(fresh, *record_.store, record_.delta);
  PartyReplica replica{.party = party, .state = {.input = record_.parties[party].input}};
  for (const KeptTurn& turn : kept_turns_) {
    if (turn.party != party) continue;
    std::vector<MessageId> sent;
    try {
      runtime_.perform(replica, turn.activation, sent);
    } catch (...) {
      return turn.activation.round;
    }
    if (sent != turn.sent || outcome(replica.state) != outcome(turn.after)) {
      return turn.activation.round;
    }
  }
  return std::nullopt;
}

void Execution::post_outbox() {
  if (outbox_.empty()) return;
  transmissions_.clear();
  if (on_network_) {
    for (const MessageId message : outbox_) {
      transmissions_.push_back({record_.store->signed_message(message).signer, cost(message)});
    }
  }
  buffer_.multicast(round_, now_, outbox_, transmissions_);
  outbox_.clear();
  count_traffic(record_.dispatches.back().messages, record_.dispatches.back().to);
}

void Execution::count_traffic(Messages messages, Parties recipients) {
  if (!plan_->cost) return;
  RoundRecord& round = record_.rounds.back();
  const int copies = recipients.size();
  record_.store->sets().for_each(Store::id(messages), [&](MessageId message) {
    const bool to_itself = recipients.contains(record_.store->signed_message(message).signer);
    round.deliveries += copies;
    round.bytes += cost(message).bytes * (copies - (to_itself ? 1 : 0));
  });
}

Cost Execution::cost(MessageId message) {
  const ContentId content = record_.store->signed_message(message).content;
  if (content >= costs_.size()) costs_.resize(content + 1);
  std::optional<Cost>& known = costs_[content];
  if (!known) {
    known = cost_of(record_.store->message(message), *plan_->instance,
                    plan_->cost.value_or(CostModel{}));
  }
  return *known;
}

bool Execution::finished(const Adversary& adversary) const {
  const PartySet running = record_.correct - halted_;
  if (running.empty()) return true;
  const RoundRecord& round = record_.rounds.back();
  return (round.awake & running).empty() && (round.awake_at_end() & running).empty() &&
         !adversary.changes_after(round_);
}

}  // namespace sleepysim
