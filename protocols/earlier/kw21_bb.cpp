#include "protocols/earlier/kw21_bb.hpp"

#include "protocols/earlier/kw21_thresholds.hpp"

namespace sleepysim {

const RegisterProtocol<Kw21Broadcast> kw21_bb_registration({
    .name = "kw21-bb",
    .summary = "3-round broadcast among an unknown set, whose fast path needs no signatures",
    .problem = Problem::broadcast,
    .participation = Participation::unknown,
    .resilience = {1, 3},
    .latency = 3,
    .provenance = "reconstructed from the thresholds of Khanchandani, Wattenhofer 2021",
    .corruption = CorruptionModel::static_set,
});

Kw21Broadcast::Kw21Broadcast(Setup& setup)
    : propose_(setup.declare({.name = "propose", .rounds = {0}, .signer = Signer::leader})),
      present_(setup.declare({.name = "present", .rounds = {0}, .holds = Holds::nothing})),
      echo_(setup.declare({.name = "echo", .rounds = {1}})),
      prefer_(setup.declare({.name = "prefer", .rounds = {2}})),
      fallback_(setup, 3) {}

void Kw21Broadcast::step(Turn& turn) const {
  if (turn.round() == 0) announce(turn);
  if (turn.round() == 1) echo(turn);
  if (turn.round() == 2) prefer(turn);
  if (turn.round() == 3) commit(turn);
  fallback_.run(turn, [&] { return adopted_value(turn.view()); });
}

// Round 0. Everyone speaks, so that every later count is of all correct parties.
void Kw21Broadcast::announce(Turn& turn) const {
  if (turn.is_leader()) {
    turn.multicast(propose_, turn.input());
  } else {
    turn.multicast(present_);
  }
}

// Round 1.
void Kw21Broadcast::echo(Turn& turn) const {
  const Value value = turn.view().of(propose_).smallest_value();
  if (!value.is_bottom()) turn.multicast(echo_, value);
}

// Round 2.
void Kw21Broadcast::prefer(Turn& turn) const {
  const HeardThresholds needed(turn.view());
  const auto [value, senders] = turn.view().of(echo_).plurality();
  if (turn.enough("echoes", senders, needed.heard, needed.strong)) turn.multicast(prefer_, value);
}

// Round 3.
void Kw21Broadcast::commit(Turn& turn) const {
  const HeardThresholds needed(turn.view());
  const auto [value, senders] = turn.view().of(prefer_).plurality();
  if (turn.enough("prefers", senders, needed.heard, needed.strong)) turn.decide(value);
}

Value Kw21Broadcast::adopted_value(View view) const {
  const auto [value, senders] = view.of(prefer_).plurality();
  return senders >= HeardThresholds(view).weak ? value : bottom;
}

}  // namespace sleepysim
