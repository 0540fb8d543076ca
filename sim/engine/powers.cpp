// What the adversary may see and do, and the refusal of everything else.
#include <fmt/format.h>

#include <algorithm>

#include "sim/engine/execution.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim {
namespace {

PartyId existing_party(const Record& record, PartyId party) {
  if (party < 0 || party >= std::ssize(record.parties)) {
    throw ForbiddenMove(fmt::format("there is no party {}. Use an id from 0 to {}", party,
                                    record.parties.size() - 1));
  }
  return party;
}

const PartyRecord& party_record(const Record& record, PartyId party) {
  return record.parties[existing_party(record, party)];
}

void require_corrupt(const Record& record, PartyId party) {
  if (record.corrupt.contains(existing_party(record, party))) return;
  throw ForbiddenMove(fmt::format(
      "forgery: party {} is not corrupt, so nobody else acts for it. Corrupt it first", party));
}

void require_corruptible(const Record& record, const PartySet& parties, bool in_slot) {
  if (in_slot && !(parties - record.corrupt).empty()) {
    throw ForbiddenMove(
        "in a chain of broadcasts a strategy plays one slot, and cannot corrupt a party for the "
        "others. Use adversary.corrupt_at");
  }
  for (const PartyId party : parties) existing_party(record, party);
  if ((record.correct - parties).empty()) {
    throw ForbiddenMove("that would leave no party correct. Corrupt fewer");
  }
}

void require_inside_round(Time offset, Time delta) {
  if (offset <= 0 || offset >= delta) {
    throw ForbiddenMove(
        fmt::format("{} is not inside a round of length {}. Use an offset between 0 and Delta, or "
                    "raise network.delta",
                    offset, delta));
  }
}

// The upper limit keeps a sending time plus its delay within Time.
void require_possible_delay(Time delay) {
  if (delay < 1 || delay > limits::nanoseconds_per_round * limits::rounds) {
    throw ForbiddenMove(fmt::format(
        "a message cannot take a time of {}. Give a delay from 1 up to the length of a run",
        delay));
  }
}

Draft in_current_view(Draft draft, const Record& record) {
  if (record.store->declared(draft.kind).spec.per_view && !draft.stamp)
    draft.stamp = record.latest_view;
  return draft;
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

KeyModel Observation::keys() const {
  return execution_.record_.keys;
}

const PartySet& Observation::corrupt() const {
  return execution_.record_.corrupt;
}

const PartySet& Observation::correct() const {
  return execution_.record_.correct;
}

std::optional<Round> Observation::corrupt_from(PartyId party) const {
  const std::optional<Corrupted>& corrupted = party_record(execution_.record_, party).corrupted;
  if (!corrupted) return std::nullopt;
  return corrupted->from();
}

const PartySet& Observation::awake(Round round) const {
  if (round < 0 || round > this->round()) {
    throw ForbiddenMove(fmt::format(
        "it asked who is awake in round {}. Ask about a round from 0 to the current one", round));
  }
  return execution_.record_.rounds[round].awake;
}

Value Observation::input(PartyId party) const {
  return party_record(execution_.record_, party).input;
}

std::optional<Value> Observation::decision(PartyId party) const {
  const std::optional<Decision>& decision = party_record(execution_.record_, party).decision;
  if (!decision) return std::nullopt;
  return decision->value;
}

bool Observation::halted(PartyId party) const {
  return party_record(execution_.record_, party).halted.has_value();
}

Messages Observation::sent() const {
  return execution_.record_.store->messages(execution_.powers().everything_sent());
}

Parties Observation::parties(const PartySet& set) const {
  Store& store = *execution_.record_.store;
  return store.parties(store.intern(set));
}

int Observation::grade(PartyId party) const {
  return party_record(execution_.record_, party).decision.value_or(Decision{}).grade;
}

int Observation::latest_view() const {
  return execution_.record_.latest_view;
}

PartyId Observation::leader_of(int number) const {
  return execution_.record_.instance->leader_of(number);
}

bool Observation::is_eligible(PartyId party, Kind kind, Round stamp) const {
  const Store& store = execution_.store();
  const KindInfo& info = store.declared(kind);
  if (correct().contains(existing_party(execution_.record_, party)) && info.spec.chance < 1 &&
      !info.any_round && info.start + stamp > round()) {
    throw ForbiddenMove(fmt::format(
        "correct party {} has not drawn its ticket for round {} yet. Ask about corrupt parties, or "
        "about rounds that have begun",
        party, info.start + stamp));
  }
  return store.is_eligible(party, kind, stamp);
}

std::optional<Time> Observation::gst() const {
  return execution_.plan_->gst;
}

void Roster::corrupt(const PartySet& parties) {
  require_corruptible(execution().record_, parties, execution().outer_ != nullptr);
  execution().corrupt(parties, false);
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

void Move::corrupt(const PartySet& parties) {
  require_corruptible(execution().record_, parties, execution().outer_ != nullptr);
  execution().corrupt(parties, true);
}

bool Move::within_bound(const PartySet& parties) const {
  const PartySet left = correct() - parties;
  const int count = this->parties() - left.size();
  const auto holds = [&](const PartySet& awake) {
    return rho().bounds(count, count + (awake & left).size());
  };
  const RoundRecord& played = execution().record_.rounds.back();
  return holds(played.awake) && std::all_of(played.shifts.begin(), played.shifts.end(),
                                            [&](const Shift& shift) { return holds(shift.awake); });
}

bool Move::may_sign(PartyId signer, const Draft& draft) const {
  const std::optional<Round> from = corrupt_from(signer);
  if (!from) return false;
  if (*from == 0 || keys() == KeyModel::kept) return true;
  const Store& store = *execution().record_.store;
  return store.latest_round(draft, round()) >= *from || store.has_signed(signer, draft, round());
}

Message Move::sign(PartyId signer, const Draft& draft) {
  const Record& record = execution().record_;
  require_corrupt(record, signer);
  if (record.keys == KeyModel::evolving && !may_sign(signer, draft)) {
    throw ForbiddenMove(fmt::format(
        "forgery: with evolving keys party {} signs only for round {} and later, and this `{}` is "
        "for round {}. Test Move::may_sign first, or set adversary.keys to kept",
        signer, corrupt_from(signer).value_or(0), kinds()[draft.kind.index].name,
        record.store->latest_round(draft, round())));
  }
  return record.store->message(record.store->sign(signer, in_current_view(draft, record), round()));
}

void Move::send(Messages messages, const PartySet& to, std::optional<Time> delay) {
  Execution& run = execution();
  const Parties foreign = messages.signers() - parties(corrupt());
  if (!foreign.empty()) require_corrupt(run.record_, *foreign.to_set().begin());
  if (delay) require_possible_delay(*delay);
  const Parties audience = parties(to & PartySet::all(parties()));
  if (messages.empty() || audience.empty()) return;
  run.powers().send_corrupt(Store::id(messages), Store::id(audience), delay);
}

void Move::delay(const PartySet& from, const PartySet& to, Time ticks) {
  delay_matching(from, to, ticks, std::nullopt);
}

void Move::delay_matching(const PartySet& from, const PartySet& to, Time ticks,
                          std::optional<Kind> kind, std::optional<int> view) {
  const Plan& plan = *execution().plan_;
  if (ticks != never) require_possible_delay(ticks);
  if (ticks != never && ticks > delta() && !plan.asynchronous && !plan.gst) {
    throw ForbiddenMove(
        fmt::format("a correct message cannot take {} when Delta is {}. Shorten the delay, or set "
                    "network.asynchronous to true",
                    ticks, delta()));
  }
  execution().powers().set_delay({round(), from, to & PartySet::all(parties()), ticks, kind, view});
}

int Execution::persona_index(Persona persona) const {
  if (persona.index < 0 || persona.index >= std::ssize(personas_)) {
    throw ForbiddenMove(
        "that persona was not created in this execution. Keep the one that create_persona returns");
  }
  return persona.index;
}

Persona Move::create_persona(const PartySet& parties, std::optional<Value> input) {
  execution().personas_.push_back({.input = input});
  const Persona persona{static_cast<int>(execution().personas_.size()) - 1};
  add_to(persona, parties);
  return persona;
}

void Move::add_to(Persona persona, const PartySet& parties) {
  Execution& run = execution();
  PartySet& members = run.personas_[run.persona_index(persona)].parties;
  const PartySet joining = parties - members;
  if (joining.empty()) return;
  for (const PartyId party : joining) require_corrupt(run.record_, party);
  members |= joining;
  run.powers().add_to_persona(persona.index, joining);
}

Messages Move::run(Persona persona) {
  Execution& run = execution();
  return run.store().messages(run.powers().run_persona(run.persona_index(persona), nullptr));
}

Messages Move::play(Persona persona, const PartySet& to) {
  Execution& run = execution();
  const PartySet audience = to & PartySet::all(parties());
  return run.store().messages(run.powers().run_persona(run.persona_index(persona), &audience));
}

void Move::ignore(Persona persona, const PartySet& senders) {
  Execution& run = execution();
  std::vector<SetId>& ignored = run.personas_[run.persona_index(persona)].ignored;
  ignored.resize(round() + 1, empty_set);
  ignored.back() = run.store().sets().unite(ignored.back(), Store::id(parties(senders)));
}

void Move::tell(Persona persona, Messages messages) {
  execution().powers().tell_persona(execution().persona_index(persona), Store::id(messages));
}

View Move::next_view(PartyId party) const {
  Execution& run = execution();
  return run.store().messages(run.powers().next_view(existing_party(run.record_, party)));
}

std::optional<Value> Move::would_decide(PartyId party, Messages extra) const {
  Execution& run = execution();
  const std::optional<Decision> decision =
      run.powers().would_decide(existing_party(run.record_, party), Store::id(extra));
  return decision ? std::optional(decision->value) : std::nullopt;
}

}  // namespace sleepysim
