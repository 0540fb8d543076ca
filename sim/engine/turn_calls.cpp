// The calls of a Turn for single recipients, timers, views, grades and chance.
#include <fmt/format.h>

#include <algorithm>

#include "sim/engine/party_runtime.hpp"

namespace sleepysim {

void Turn::send(PartyId to, const Draft& draft) {
  if (to < 0) throw ProtocolFault(fmt::format("it sent to party {}. Use an id from 0 on", to));
  send(PartySet{to}, draft);
}

void Turn::send(const PartySet& to, const Draft& draft) {
  const int count = runtime_->instance_->parameters().parties;
  const auto is_no_party = [count](PartyId party) { return party >= count; };
  if (const auto stranger = std::find_if(to.begin(), to.end(), is_no_party); stranger != to.end()) {
    throw ProtocolFault(fmt::format(
        "it sent to party {}, which does not exist. Use an id from 0 to {}", *stranger, count - 1));
  }
  if (to.empty()) return;
  runtime_->send(*replica_, draft,
                 to.size() == count ? Outgoing::everyone : runtime_->store_->intern(to));
}

View Turn::gather_view() const {
  return runtime_->store_->messages(runtime_->source_.gather_view(runtime_->activation_.view));
}

int Turn::heard(Kind kind, Round stamp, std::optional<Value> value) const {
  const bool stamped = runtime_->store_->declared(kind).stamped();
  if (!view_)
    return runtime_->source_.heard(runtime_->activation_.view, kind, stamped ? stamp : 0, value);
  const Messages messages = stamped ? view_->of(kind, stamp) : view_->of(kind);
  return (value ? messages.with(*value) : messages).count();
}

void Turn::set_timer(Time delay, int timer) {
  if (view_) {
    throw ProtocolFault(
        "a round protocol has no timers. Count rounds, or derive from EventProtocol");
  }
  if (delay < 0)
    throw ProtocolFault("it set a timer for a time that has passed. Give a delay of 0 or more");
  cancel_timer(timer);
  const Time now = runtime_->activation_.now;
  replica_->timers.push_back({timer, now + std::min(delay, lost - now)});
  runtime_->outbox_->timers.push_back(replica_->timers.back());
}

void Turn::cancel_timer(int timer) {
  std::erase_if(replica_->timers,
                [timer](const Timer& running) { return running.number == timer; });
}

int Turn::view_number() const {
  return replica_->view_number;
}

void Turn::enter_view(int number) {
  if (number < replica_->view_number) {
    throw ProtocolFault(
        fmt::format("it went back from view {} to view {}. Test Turn::view_number first",
                    replica_->view_number, number));
  }
  replica_->view_number = number;
}

PartyId Turn::leader_of(int number) const {
  return runtime_->instance_->leader_of(number);
}

bool Turn::is_eligible(Kind kind) const {
  const Store& store = *runtime_->store_;
  return store.is_eligible(party(), kind,
                           store.declared(kind).spec.per_view ? view_number() : round());
}

void Turn::forget_before(Round stamp) {
  replica_->forgets_before = std::max(replica_->forgets_before, stamp);
}

Random& Turn::coin() {
  std::optional<Random>& coin = replica_->coin;
  return coin ? *coin : coin.emplace(Random::mix(runtime_->seed_, party()), "coin");
}

void Turn::decide_graded(Value value, int grade) {
  const int top = runtime_->instance_->info().top_grade;
  if (grade < 0 || grade > top) {
    throw ProtocolFault(
        fmt::format("it gave the grade {}. Use one from 0 to {}, or raise ProtocolInfo::top_grade",
                    grade, top));
  }
  const bool is_first = !has_decided();
  decide(value);
  if (is_first && replica_->state.decision) replica_->state.decision->grade = grade;
}

}  // namespace sleepysim
