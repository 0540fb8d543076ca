#include "sim/engine/party_runtime.hpp"

#include <algorithm>

#include "sim/model/limits.hpp"

namespace sleepysim {
namespace {

constexpr Value stand_in_for_bottom = std::numeric_limits<std::int64_t>::max();

}  // namespace

void PartyRuntime::reset(const Instance& instance, Store& store, Time delta) {
  instance_ = &instance;
  store_ = &store;
  delta_ = delta;
}

void PartyRuntime::perform(Replica& replica, const Activation& activation,
                           std::vector<MessageId>& outbox) {
  activation_ = activation;
  outbox_ = &outbox;
  outbox_start_ = outbox.size();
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

Turn PartyRuntime::turn_in_layer(Replica& replica, int depth) {
  const Instance::Layer& layer = instance_->layers()[depth];
  Value input = replica.entered_with[depth].value_or(replica.state.input);
  if (depth > 0 && input.is_bottom() && !layer.takes_bottom) input = stand_in_for_bottom;
  Turn turn(*this, replica, activation_.round - layer.start, input,
            store_->messages(activation_.view));
  turn.depth_ = depth;
  return turn;
}

void PartyRuntime::run_layer(Replica& replica, int depth) {
  const Protocol& protocol = *instance_->layers()[depth].protocol;
  Turn turn = turn_in_layer(replica, depth);
  if (!replica.state.decision) protocol.decide_late(turn);
  protocol.step(turn);
}

void PartyRuntime::note(const Turn& turn, Reason reason) const {
  if (activation_.reasons == nullptr) return;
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
  turn.runtime_->run_layer(*turn.replica_, turn.depth_ + 1);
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
  PartyRuntime& runtime = *runtime_;
  if (runtime.activation_.trigger == Trigger::dry_run) return;
  if (runtime.activation_.trigger == Trigger::arrival)
    throw ProtocolFault("on_arrival may decide, but not send");
  const MessageId message = runtime.store_->sign(replica_->party, draft, runtime.activation_.round);
  if (!runtime.store_->signed_message(message).valid) {
    throw ProtocolFault("it sent a `" + runtime.instance_->kind(draft.kind).name + "` for " +
                        draft.value.text() + " that does not have the declared form");
  }
  std::vector<MessageId>& outbox = *runtime.outbox_;
  const auto own = outbox.begin() + static_cast<std::ptrdiff_t>(runtime.outbox_start_);
  if (std::find(own, outbox.end(), message) != outbox.end()) return;
  if (outbox.end() - own >= limits::multicasts_per_turn) {
    throw ProtocolFault("it passed the limit of " + std::to_string(limits::multicasts_per_turn) +
                        " multicasts in one turn");
  }
  outbox.push_back(message);
}

void Turn::decide(Value value) {
  if (has_decided()) return;
  if (depth_ > 0 && value == stand_in_for_bottom &&
      !runtime_->instance_->layers()[depth_].takes_bottom) {
    value = bottom;
  }
  replica_->state.decision =
      Decision{value, runtime_->activation_.round, runtime_->activation_.now, depth_ > 0};
}

bool Turn::has_decided() const {
  return replica_->state.decision.has_value();
}

void Turn::halt() {
  replica_->state.halted = runtime_->activation_.round;
}

bool Turn::enough(const char* what, int have, int of, int needed) {
  const bool passed = have >= needed;
  runtime_->note(*this, {.what = what, .have = have, .of = of, .needed = needed, .passed = passed});
  return passed;
}

bool Turn::unless(const char* what, bool obstacle) {
  runtime_->note(*this, {.what = what, .is_obstacle = true, .passed = !obstacle});
  return !obstacle;
}

Parties Turn::parties(const PartySet& set) const {
  return runtime_->store_->parties(runtime_->store_->intern(set));
}

Time Turn::now() const {
  return runtime_->activation_.now;
}

Time Turn::delta() const {
  return runtime_->delta_;
}

std::vector<Arrival> Turn::arrivals(Kind kind) const {
  return runtime_->arrivals_(replica_->party, view_.of(kind), now());
}

std::any& Turn::memory_slot() {
  return replica_->memory[depth_];
}

}  // namespace sleepysim
