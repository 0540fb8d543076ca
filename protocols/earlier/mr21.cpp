#include "protocols/earlier/mr21.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Mr21> mr21_registration({
    .name = "mr21",
    .summary = "4-round agreement for a known, always awake set",
    .problem = Problem::agreement,
    .participation = Participation::static_set,
    .resilience = {1, 2},
    .latency = 4,
    .provenance = "reconstructed from an outline by Momose, Ren 2021",
    .corruption = CorruptionModel::static_set,
});

Mr21::Mr21(Setup& setup)
    : parties_(setup.parties()),
      quorum_(setup.rho().quorum(parties_)),
      echo_(setup.declare({.name = "echo", .rounds = {0}})),
      forward_(setup.declare(quorum_certificate("forward", 1, "echo", quorum_))),
      vote1_(setup.declare({.name = "vote1", .rounds = {2}})),
      vote2_(setup.declare(quorum_certificate("vote2", 3, "vote1", quorum_))),
      fallback_(setup, 4) {}

void Mr21::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) relay_quorum(turn, "echoes", echo_, forward_);
  if (turn.round() == 2) vote(turn);
  if (turn.round() == 3) relay_quorum(turn, "vote1 messages", vote1_, vote2_);
  if (turn.round() == 4) commit(turn);
  fallback_.run(turn, [&] { return adopted_value(turn); });
}

// Rounds 1 and 3.
void Mr21::relay_quorum(Turn& turn, const char* what, Kind counted, Kind certificate) const {
  const Messages messages = turn.view().of(counted);
  const auto [value, signers] = messages.plurality();
  if (turn.enough(what, signers, parties_, quorum_)) certify(turn, certificate, value, messages);
}

// Round 2.
void Mr21::vote(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  const Value value = echoes.plurality().value;
  const bool forwarded = turn.view().of(forward_).with(value).signers().contains(turn.party());
  const bool rivalled = (echoes - echoes.with(value)).plurality().count >= quorum_;
  if (turn.unless("another value has an echo certificate", rivalled) && forwarded) {
    turn.multicast(vote1_, value);
  }
}

// Round 4. One of these vote2 is correct, so its vote1 certificate has reached everyone.
void Mr21::commit(Turn& turn) const {
  const auto [value, voters] = turn.view().of(vote2_).plurality();
  if (turn.enough("vote2 messages", voters, parties_, quorum_)) turn.decide(value);
}

Value Mr21::adopted_value(const Turn& turn) const {
  const auto [value, voters] = turn.view().of(vote1_).plurality();
  return voters >= quorum_ ? value : turn.input();
}

}  // namespace sleepysim
