// The adversary's powers over an event-driven protocol.
#include "sim/events/event_execution.hpp"

namespace sleepysim {

void EventExecution::queue_for_posting(Posted posted) {
  SetTable& sets = store().sets();
  const Outgoing& outgoing = posted.outgoing;
  const bool to_all = outgoing.to == Outgoing::everyone;
  const int parties = static_cast<int>(record_.parties.size());
  posted.sent = now_;
  if (plan_->cost) {
    posted.cost = cost(outgoing.message);
    count_traffic(outgoing.message, to_all ? parties : sets.size(outgoing.to),
                  to_all || sets.contains(outgoing.to, posted.sender));
  }
  record_.dispatches.push_back(
      {round_, now_, store().messages(sets.of_members({&outgoing.message, 1})),
       store().parties(to_all ? everyone_ : outgoing.to), posted.corrupt, posted.delay});
  sent_lately_.push_back(outgoing.message);
  posted_.push_back(posted);
}

SetId EventExecution::gather_sent(Store& from) {
  sent_ = from.sets().unite(sent_, from.closure(from.sets().of_members(sent_lately_)));
  sent_lately_.clear();
  return sent_;
}

void EventExecution::send_corrupt(SetId messages, SetId to, std::optional<Time> delay) {
  knowledge_.index_new_messages();
  store().sets().for_each(messages, [&](MessageId message) {
    queue_for_posting({.outgoing = {message, to == everyone_ ? Outgoing::everyone : to},
                       .sender = store().signed_message(message).signer,
                       .corrupt = true,
                       .delay = delay});
  });
}

EventExecution::PersonaPlay& EventExecution::play_of(int persona) {
  plays_.resize(personas_.size());
  return plays_[persona];
}

void EventExecution::add_to_persona(int persona, const PartySet& joining) {
  for (const PartyId party : joining) {
    const Knower knower = knowledge_.add_knower();
    knowledge_.copy(party, knower);
    Member member = members_[party];
    member.persona = persona;
    member.is_running = false;
    member.replica.state.input = personas_[persona].input.value_or(member.replica.state.input);
    for (const Timer& timer : member.replica.timers) {
      if (timer.due > now_) alarms_.push({timer.due, knower});
    }
    members_.push_back(std::move(member));
    twins_[party].push_back(knower);
    play_of(persona).members.push_back(knower);
  }
}

SetId EventExecution::run_persona(int persona, const PartySet* audience) {
  PersonaPlay& play = play_of(persona);
  play.audience = audience != nullptr ? std::optional(store().intern(*audience)) : std::nullopt;
  said_.emplace();
  for (const Knower knower : play.members) run_member(knower);
  pass_on_within_personas();
  for (const Knower knower : play.members) members_[knower].is_running &= audience != nullptr;
  return store().sets().of_members(*std::exchange(said_, std::nullopt));
}

void EventExecution::send_for_persona(const Member& member, const Outgoing& outgoing) {
  if (said_) said_->push_back(outgoing.message);
  const std::optional<SetId> audience = plays_[member.persona].audience;
  if (!audience) return;
  said_within_.emplace_back(member.persona, outgoing);
  ++sent_since_freeing_;
  const SetId to = outgoing.to == Outgoing::everyone
                       ? *audience
                       : store().sets().intersect(outgoing.to, *audience);
  if (to != empty_set)
    send_corrupt(store().sets().of_members({&outgoing.message, 1}), to, std::nullopt);
}

void EventExecution::pass_on_within_personas() {
  while (!said_within_.empty() || !ready_.empty()) {
    for (const auto& [persona, outgoing] : std::exchange(said_within_, {})) {
      for (const Knower knower : plays_[persona].members) {
        const bool is_addressed =
            outgoing.to == Outgoing::everyone ||
            store().sets().contains(outgoing.to, members_[knower].replica.party);
        if (is_addressed) hand_over(knower, outgoing.message, now_);
      }
    }
    for (const Knower knower : std::exchange(ready_, {})) run_member(knower);
  }
}

void EventExecution::tell_persona(int persona, SetId messages) {
  knowledge_.index_new_messages();
  play_of(persona);
  store().sets().for_each(
      messages, [&](MessageId message) { said_within_.emplace_back(persona, Outgoing{message}); });
  pass_on_within_personas();
}

SetId EventExecution::next_view(PartyId party) {
  SetTable& sets = store().sets();
  std::vector<MessageId> coming;
  transit_.under_way_to(party, coming);
  for (const Waiting& waiting : members_[party].backlog) coming.push_back(waiting.message);
  for (const Posted& posted : posted_) {
    const Outgoing& outgoing = posted.outgoing;
    if (outgoing.to == Outgoing::everyone || sets.contains(outgoing.to, party))
      coming.push_back(outgoing.message);
  }
  return sets.unite(knowledge_.view(party), store().closure(sets.of_members(coming)));
}

std::optional<Decision> EventExecution::would_decide(PartyId party, SetId extra) {
  const PartyRecord state = members_[party].replica.state;
  if (state.decision || state.halted) return state.decision;
  return try_on_stand_in(party, store().sets().unite(next_view(party), extra));
}

Response EventExecution::imagine(PartyId party, SetId messages) {
  const bool had_decided = members_[party].replica.state.decision.has_value();
  if (try_on_stand_in(party, messages) && !had_decided) ++imagined_.actions;
  return std::move(imagined_);
}

std::optional<Decision> EventExecution::try_on_stand_in(PartyId party, SetId messages) {
  imagined_ = {};
  knowledge_.index_new_messages();
  if (!stand_in_) {
    stand_in_ = knowledge_.add_knower();
    members_.emplace_back();
  }
  knowledge_.copy(party, *stand_in_);
  Member& copy = members_[*stand_in_] = {.replica = members_[party].replica,
                                         .has_started = members_[party].has_started};
  store().sets().for_each(messages, [&](MessageId message) {
    copy.backlog.push_back({message, now_});
  });
  catch_up(*stand_in_);
  const std::optional<Decision> decision = copy.replica.state.decision;
  copy = {};
  return decision;
}

}  // namespace sleepysim
