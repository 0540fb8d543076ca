// The adversary's powers over a round protocol.
#include "sim/engine/round_execution.hpp"

namespace sleepysim {

void RoundExecution::send_corrupt(SetId messages, SetId to, std::optional<Time> delay) {
  buffer_.send_corrupt(round_, now_, messages, to, delay);
  count_sent(messages, to);
}

RoundExecution::PersonaMembers& RoundExecution::members_of(int persona) {
  persona_stretches_.resize(personas_.size());
  return persona_stretches_[persona];
}

void RoundExecution::add_to_persona(int persona, const PartySet& joining) {
  PersonaMembers& stretch = members_of(persona);
  if (stretch.end != persona_members_.size()) {
    // Its stretch can grow only at the end.
    const std::size_t begin = persona_members_.size();
    for (std::size_t index = stretch.begin; index < stretch.end; ++index) {
      Member moved = std::move(persona_members_[index]);
      persona_members_.push_back(std::move(moved));
    }
    stretch.begin = begin;
  }
  for (const PartyId party : joining) {
    Value& input = persona_members_.emplace_back(members_[party]).replica.state.input;
    input = personas_[persona].input.value_or(input);
  }
  stretch.end = persona_members_.size();
}

SetId RoundExecution::run_persona(int persona, const PartySet* audience) {
  const PersonaMembers& stretch = members_of(persona);
  SetTable& sets = store().sets();
  for (std::size_t index = stretch.begin; index < stretch.end; ++index) {
    auto& [replica, inbox] = persona_members_[index];
    const Round corrupt_from =
        record_.parties[replica.party].corrupted.value_or(Corrupted{}).from();
    if (replica.state.halted || corrupt_from > round_) continue;
    buffer_.read(inbox, {replica.party, now_, round_, personas_[persona].ignored});
    const SetId view = sets.unite(inbox.known, stretch.told);
    try {
      runtime_.perform(replica, {.round = round_, .now = round_ * record_.delta, .view = view},
                       outbox_);
    } catch (...) {
      // A corrupt party that crashes on a view no correct party has is no fault of the protocol.
      replica.state.halted = round_;
    }
  }
  const SetId said = outbox_.as_set(sets);
  if (audience != nullptr && !audience->empty() && said != empty_set) {
    const SetId allowed = store().intern(*audience);
    outbox_.for_each_audience(sets, [&](SetId messages, SetId to) {
      to = to == Outgoing::everyone ? allowed : sets.intersect(to, allowed);
      if (to != empty_set) send_corrupt(messages, to, std::nullopt);
    });
  }
  outbox_.clear();
  return said;
}

void RoundExecution::tell_persona(int persona, SetId messages) {
  SetId& told = members_of(persona).told;
  told = store().sets().unite(told, store().closure(messages));
}

SetId RoundExecution::next_view(PartyId party) {
  Inbox inbox = members_[party].inbox;
  buffer_.read(inbox, {.party = party, .now = never, .before = round_ + 1});
  return inbox.known;
}

std::optional<Decision> RoundExecution::would_decide(PartyId party, SetId extra) {
  PartyReplica replica = members_[party].replica;
  if (replica.state.decision || replica.state.halted) return replica.state.decision;
  const SetId view = store().sets().unite(next_view(party), store().closure(extra));
  try {
    runtime_.perform(replica, {Trigger::dry_run, round_ + 1, round_end(), view}, outbox_);
  } catch (...) {
    // If the party really gets this view, the same failure is reported then.
    return std::nullopt;
  }
  return replica.state.decision;
}

}  // namespace sleepysim
