#include "protocols/earlier/dstz23.hpp"

namespace sleepysim {

const RegisterProtocol<Dstz23> dstz23_registration({
    .name = "dstz23",
    .summary = "3-round agreement with one vote, for parties that stay awake",
    .problem = Problem::agreement,
    .participation = Participation::stable,
    .resilience = {1, 2},
    .latency = 3,
    .latency_covers_sleepers = false,
    .provenance = "reconstructed for the model of D'Amato, Saltini, Tran, Zanolini 2023",
    .corruption = CorruptionModel::static_set,
});

Dstz23::Dstz23(Setup& setup)
    : input_(setup.declare({.name = "input", .rounds = {0}})),
      relay_(setup.declare(
          {.name = "relay", .rounds = {1, 2}, .holds = Holds::nothing, .carries = {"input"}})),
      fallback_(setup, 2) {}

void Dstz23::step(Turn& turn) const {
  const Round round = turn.round();
  if (round == 0) turn.multicast(input_, turn.input());
  if (round == 1) turn.memory<Memory>().early_inputs = turn.view().of(input_);
  if (round == 1 || round == 2) turn.multicast(relay_, bottom, turn.view().of(input_));
  if (round == 3) commit(turn);
  fallback_.run(turn, [&] { return majority_value(turn.view()); });
}

// Round 2: |V(2, u)| > |S(2)| / 2.
Value Dstz23::majority_value(View view) const {
  const Messages inputs = view.of(input_);
  const auto [value, senders] = inputs.not_from(inputs.equivocators()).plurality();
  return senders >= majority(inputs.count()) ? value : bottom;
}

// Round 3: |V(1, u) and V(3, u) in common| > |S(3)| / 2.
void Dstz23::commit(Turn& turn) const {
  const Messages early = turn.memory<Memory>().early_inputs;
  if (!turn.unless("it knew no input in round 1", early.empty())) return;
  const Messages inputs = turn.view().of(input_);
  const auto [value, senders] = early.not_from(inputs.equivocators()).plurality();
  if (turn.enough("inputs known since round 1", senders, inputs.count(),
                  majority(inputs.count()))) {
    turn.decide(value);
  }
}

}  // namespace sleepysim
