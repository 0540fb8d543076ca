#include "sim/engine/party_runtime.hpp"

#include <algorithm>

#include "sim/model/limits.hpp"

namespace sleepysim {
namespace {

constexpr Value stand_in_for_bottom = std::numeric_limits<std::int64_t>::max();

}  // namespace

void PartyRuntime::reset(const Instance& instance, Store& store, Time delta, std::uint64_t seed) {
  seed_ = seed;
  instance_ = &instance;
  store_ = &store;
  delta_ = delta;
}

void PartyRuntime::perform(PartyReplica& replica, const Activation& activation, Outbox& outbox) {
  const Store::Scope scope(*store_);
  const RunningCode running("protocol", instance_->info().name, activation.round, replica.party);
  begin(activation, outbox);
  if (activation.trigger == Trigger::step || activation.trigger == Trigger::dry_run) {
    run_layer(replica, 0);
    return;
  }
  const auto& layers = instance_->layers();
  for (int depth = 0; depth < std::ssize(layers) && layers[depth].start <= activation.round;
       ++depth) {
    Turn turn = turn_in_layer(replica, depth);
    if (activation.trigger == Trigger::wake) {
      layers[depth].protocol->on_wake(turn);
    } else {
      layers[depth].protocol->on_arrival(turn);
    }
  }
}

Turn PartyRuntime::turn_in_layer(PartyReplica& replica, int depth) {
  const Instance::Layer& layer = instance_->layers()[depth];
  Value input = replica.entered_with[depth].value_or(replica.state.input);
  if (depth > 0 && input.is_bottom() && !layer.takes_bottom) input = stand_in_for_bottom;
  last_passed_.reset();
  Turn turn(*this, replica, activation_.round - layer.start, input,
            store_->messages(activation_.view));
  turn.depth_ = depth;
  return turn;
}

void PartyRuntime::run_layer(PartyReplica& replica, int depth) {
  const Protocol& protocol = *instance_->layers()[depth].protocol;
  Turn turn = turn_in_layer(replica, depth);
  if (!replica.state.decision) protocol.decide_late(turn);
  last_passed_.reset();
  protocol.step(turn);
}

void PartyRuntime::note(const Turn& turn, std::string_view what, Reason reason) {
  if (activation_.reasons == nullptr) return;
  if (reason.passed && !reason.is_obstacle) last_passed_ = activation_.reasons->size();
  reason.what = store_->labels().keep(what);
  reason.party = turn.party();
  reason.round = activation_.round;
  reason.in_fallback = turn.depth_ > 0;
  activation_.reasons->push_back(reason);
}

void Fallback::enter(Turn& turn, Value input) const {
  turn.replica_->entered_with[turn.depth_ + 1] = input;
  if (turn.depth_ == 0) turn.replica_->state.fallback_input = input;
}

void Fallback::resume(Turn& turn) const {
  const std::optional<std::size_t> last_passed = turn.runtime_->last_passed_;
  turn.runtime_->run_layer(*turn.replica_, turn.depth_ + 1);
  turn.runtime_->last_passed_ = last_passed;
}

PartyId Turn::party() const {
  return replica_->party;
}

bool Turn::is_leader() const {
  return replica_->party == runtime_->instance_->parameters().leader;
}

void Turn::multicast(Kind kind, Value value, Messages carried) {
  multicast({.kind = kind, .value = value, .carried = carried});
}

void Turn::multicast(const Draft& draft) {
  runtime_->send(*replica_, draft, Outgoing::everyone);
}

void PartyRuntime::send(const PartyReplica& sender, const Draft& draft, SetId to) {
  if (activation_.unsent != nullptr) ++*activation_.unsent;
  if (activation_.trigger == Trigger::dry_run) return;
  if (activation_.trigger == Trigger::arrival) {
    throw ProtocolFault("on_arrival may decide, but not send. Send from the next step instead");
  }
  Outgoing outgoing{.to = to, .view = sender.view_number};
  if (store_->declared(draft.kind).spec.per_view) {
    Draft stamped = draft;
    stamped.stamp = draft.stamp.value_or(sender.view_number);
    // A chain ends when its views do.
    if (instance_->is_log() && stamped.stamp >= instance_->parameters().slots) return;
    outgoing.message = store_->sign_as_correct(sender.party, stamped, activation_.round);
  } else {
    outgoing.message = store_->sign_as_correct(sender.party, draft, activation_.round);
  }
  std::vector<Outgoing>& outbox = outbox_->messages;
  const auto own = outbox.begin() + static_cast<std::ptrdiff_t>(outbox_start_);
  const bool is_multicast = to == Outgoing::everyone;
  if (is_multicast && std::find(own, outbox.end(), outgoing) != outbox.end()) return;
  const int limit =
      limits::multicasts_per_turn + (is_multicast ? 0 : instance_->parameters().parties);
  if (outbox.end() - own >= limit) {
    throw ProtocolFault("it passed the limit of " + std::to_string(limit) +
                        (is_multicast ? " multicasts" : " messages") +
                        " in one turn. Carry several messages in one");
  }
  outbox.push_back(outgoing);
}

void Turn::decide(Value value) {
  const Activation& activation = runtime_->activation_;
  if (runtime_->instance_->is_log() && runtime_->instance_->chain()) {
    throw ProtocolFault(
        "it decided a value, but this run is a chain's. Output blocks with `confirm`");
  }
  if (const std::optional<Decision>& first = replica_->state.decision) {
    // A fallback decides for everyone, so only the protocol's own change of mind is news.
    const bool news = depth_ == 0 && !first->by_fallback && first->value != value;
    if (news && activation.ignored != nullptr && !*activation.ignored) {
      *activation.ignored = {party(), activation.round, value};
    }
    return;
  }
  if (const auto test = runtime_->last_passed_) (*activation.reasons)[*test].decisive = true;
  if (depth_ > 0 && value == stand_in_for_bottom &&
      !runtime_->instance_->layers()[depth_].takes_bottom) {
    value = bottom;
  }
  replica_->state.decision = Decision{value, activation.round, activation.now, depth_ > 0};
}

bool Turn::has_decided() const {
  return replica_->state.decision.has_value();
}

void Turn::halt() {
  replica_->state.halted = runtime_->activation_.round;
}

bool Turn::enough(const char* what, int have, int of, int needed) {
  const bool passed = have >= needed;
  runtime_->note(*this, what, {.have = have, .of = of, .needed = needed, .passed = passed});
  return passed;
}

bool Turn::unless(const char* what, bool obstacle) {
  runtime_->note(*this, what, {.is_obstacle = true, .passed = !obstacle});
  return !obstacle;
}

Parties Turn::parties(const PartySet& set) const {
  return runtime_->store_->parties(runtime_->store_->intern(set));
}

Time Turn::now() const {
  return runtime_->activation_.now - runtime_->activation_.clock_lag;
}

Time Turn::delta() const {
  return runtime_->delta_;
}

std::vector<Arrival> Turn::arrivals(Kind kind) const {
  return runtime_->source_.arrivals(replica_->party, view().of(kind), runtime_->activation_.now);
}

std::any& Turn::memory_slot(const std::type_info& type) {
  std::any& first = replica_->memory[depth_];
  if (!first.has_value() || first.type() == type) return first;
  for (auto& [depth, slot] : replica_->more_memory) {
    if (depth == depth_ && slot.type() == type) return slot;
  }
  return replica_->more_memory.emplace_front(depth_, std::any()).second;
}

}  // namespace sleepysim
