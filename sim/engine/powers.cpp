// What the adversary may see and do, and the refusal of everything else.
#include <fmt/format.h>

#include "sim/engine/execution.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim {
namespace {

void require_corrupt(const Record& record, PartyId party) {
  if (party < 0 || !record.corrupt.contains(party)) {
    throw ForbiddenMove(fmt::format("party {} is not corrupt, so nobody else acts for it", party));
  }
}

void require_inside_round(Time offset, Time delta) {
  if (offset <= 0 || offset >= delta) {
    throw ForbiddenMove(fmt::format("{} is not inside a round of length {}", offset, delta));
  }
}

// The upper limit keeps a sending time plus its delay within Time.
void require_possible_delay(Time delay) {
  if (delay < 1 || delay > limits::nanoseconds_per_round * limits::rounds) {
    throw ForbiddenMove(fmt::format("a message cannot take a time of {}", delay));
  }
}

}  // namespace

Round Observation::round() const {
  return execution_.round_;
}

Time Observation::delta() const {
  return execution_.record_.delta;
}

int Observation::parties() const {
  return execution_.record_.instance->parameters().parties;
}

PartyId Observation::leader() const {
  return execution_.record_.instance->parameters().leader;
}

Rho Observation::rho() const {
  return execution_.record_.instance->parameters().rho;
}

const ProtocolInfo& Observation::protocol() const {
  return execution_.record_.instance->info();
}

const std::vector<KindInfo>& Observation::kinds() const {
  return execution_.record_.instance->kinds();
}

std::optional<Round> Observation::fallback_start() const {
  return execution_.record_.instance->fallback_start();
}

const PartySet& Observation::corrupt() const {
  return execution_.record_.corrupt;
}

const PartySet& Observation::correct() const {
  return execution_.record_.correct;
}

const PartySet& Observation::awake(Round round) const {
  return execution_.record_.rounds.at(round).awake;
}

Value Observation::input(PartyId party) const {
  return execution_.record_.parties.at(party).input;
}

std::optional<Value> Observation::decision(PartyId party) const {
  const std::optional<Decision>& decision = execution_.record_.parties.at(party).decision;
  if (!decision) return std::nullopt;
  return decision->value;
}

bool Observation::halted(PartyId party) const {
  return execution_.record_.parties.at(party).halted.has_value();
}

Messages Observation::sent() const {
  return execution_.record_.store->messages(execution_.buffer_.everything_sent());
}

Parties Observation::parties(const PartySet& set) const {
  Store& store = *execution_.record_.store;
  return store.parties(store.intern(set));
}

const PartySet& Roster::planned() const {
  return awake(round());
}

void Roster::set_awake(const PartySet& parties) {
  execution().record_.rounds.back().awake = parties & correct();
}

void Roster::wake_at(Time offset, const PartySet& parties) {
  require_inside_round(offset, delta());
  execution().sleep_changes_.push_back({offset, parties, true});
}

void Roster::sleep_at(Time offset, const PartySet& parties) {
  require_inside_round(offset, delta());
  execution().sleep_changes_.push_back({offset, parties, false});
}

void Roster::order_backlog(Backlog order, const PartySet& first) {
  execution().backlog_rules_.resize(round() + 1);
  execution().backlog_rules_.back() = {order, first};
}

Message Move::sign(PartyId signer, const Draft& draft) {
  const Record& record = execution().record_;
  require_corrupt(record, signer);
  return record.store->message(record.store->sign(signer, draft, round()));
}

void Move::send(Messages messages, const PartySet& to, std::optional<Time> delay) {
  Execution& run = execution();
  const Parties foreign = messages.signers() - parties(corrupt());
  if (!foreign.empty()) require_corrupt(run.record_, *foreign.to_set().begin());
  if (delay) require_possible_delay(*delay);
  const Parties audience = parties(to & PartySet::all(parties()));
  if (messages.empty() || audience.empty()) return;
  run.buffer_.send_corrupt(round(), run.now_, Store::id(messages), Store::id(audience), delay);
  run.count_traffic(messages, audience.size());
}

void Move::delay(const PartySet& from, const PartySet& to, Time ticks) {
  if (!execution().adversary_sets_delays_) return;
  require_possible_delay(ticks);
  if (ticks > delta() && !execution().plan_->asynchronous) {
    throw ForbiddenMove(
        fmt::format("a correct message cannot take {} ticks when Delta is {}", ticks, delta()));
  }
  execution().buffer_.set_delay({round(), from, to, ticks});
}

Execution::PersonaState& Execution::persona(Persona persona) {
  if (persona.index < 0 || persona.index >= std::ssize(personas_)) {
    throw ForbiddenMove("that persona was not created in this execution");
  }
  return personas_[persona.index];
}

Persona Move::create_persona(const PartySet& parties, std::optional<Value> input) {
  auto& members = execution().persona_members_;
  const std::size_t begin = members.size();
  for (const PartyId party : parties) {
    require_corrupt(execution().record_, party);
    members.push_back(
        {.replica = {.party = party, .state = {.input = input.value_or(this->input(party))}}});
  }
  execution().personas_.push_back({.begin = begin, .end = members.size()});
  return {static_cast<int>(execution().personas_.size()) - 1};
}

Messages Move::run(Persona persona) {
  Execution& run = execution();
  Store& store = *run.record_.store;
  const Execution::PersonaState& state = run.persona(persona);
  for (std::size_t index = state.begin; index < state.end; ++index) {
    auto& [replica, inbox] = run.persona_members_[index];
    if (replica.state.halted) continue;
    run.buffer_.read(inbox, {replica.party, run.now_, round(), state.ignored});
    const SetId view = store.sets().unite(inbox.known, state.told);
    try {
      run.runtime_.perform(replica, {.round = round(), .now = run.now_, .view = view}, run.outbox_);
    } catch (...) {
      // A corrupt party that crashes on a view no correct party has is no fault of the protocol.
      replica.state.halted = round();
    }
  }
  const Messages signed_now = store.messages(store.sets().of_members(run.outbox_));
  run.outbox_.clear();
  return signed_now;
}

void Move::ignore(Persona persona, const PartySet& senders) {
  std::vector<SetId>& ignored = execution().persona(persona).ignored;
  ignored.resize(round() + 1, empty_set);
  ignored.back() =
      execution().record_.store->sets().unite(ignored.back(), Store::id(parties(senders)));
}

void Move::tell(Persona persona, Messages messages) {
  Store& store = *execution().record_.store;
  SetId& told = execution().persona(persona).told;
  told = store.sets().unite(told, store.closure(Store::id(messages)));
}

View Move::next_view(PartyId party) const {
  Inbox inbox = execution().members_.at(party).inbox;
  execution().buffer_.read(inbox, {.party = party, .now = never, .before = round() + 1});
  return execution().record_.store->messages(inbox.known);
}

std::optional<Value> Move::would_decide(PartyId party, Messages extra) const {
  Execution& run = execution();
  Store& store = *run.record_.store;
  Replica replica = run.members_.at(party).replica;
  if (!replica.state.decision && !replica.state.halted) {
    const View view = next_view(party) | store.messages(store.closure(Store::id(extra)));
    try {
      run.runtime_.perform(replica,
                           {Trigger::dry_run, round() + 1, run.now_ + delta(), Store::id(view)},
                           run.outbox_);
    } catch (...) {
      // If the party really gets this view, the same failure is reported then.
      return std::nullopt;
    }
  }
  if (!replica.state.decision) return std::nullopt;
  return replica.state.decision->value;
}

}  // namespace sleepysim
