#include "protocols/paper/ba2.hpp"

#include "protocols/steps.hpp"

namespace sleepysim {

const RegisterProtocol<Ba2> ba2_registration({
    .name = "ba2",
    .summary = "2-round agreement as published",
    .problem = Problem::agreement,
    .participation = Participation::dynamic,
    .resilience = {1, 2},
    .latency = 2,
    .provenance = "Efron, Neu, Ren, Tas: Pi_BA,2",
    .unsafe = "as published, one corrupt party can break its agreement (docs/research/errata.md). "
              "Use ba2-plastic, or ba2-up if the awake set never changes",
    .has_literal_reading = true,
    .corruption = CorruptionModel::static_set,
});

Ba2::Ba2(Setup& setup)
    : reading_(setup.reading()),
      echo_(setup.declare({.name = "echo", .rounds = {0}})),
      forward_(setup.declare(bundle("forward", 1, "echo"))),
      echo2_(setup.declare({.name = "echo2",
                            .rounds = {2},
                            .holds = Holds::nothing,
                            .carries = {"forward"},
                            .sets = {"echoers", "attested"}})),
      decided_(setup.declare({.name = "decided",
                              .rounds = {2},
                              .carries = {"forward"},
                              .sets = {"echoers", "attested"}})),
      fallback_(setup, 3) {}

void Ba2::step(Turn& turn) const {
  if (turn.round() == 0) turn.multicast(echo_, turn.input());
  if (turn.round() == 1) turn.multicast(forward_, bottom, turn.view().of(echo_));
  if (turn.round() == 2) tally(turn);
  fallback_.run(turn, [&] { return fallback_input(turn); });
}

void Ba2::tally(Turn& turn) const {
  const Messages echoes = turn.view().of(echo_);
  const Messages forwards = turn.view().of(forward_);
  const Messages counted = attested(echoes, forwards);
  const auto [value, echoers] = counted.plurality();
  if (turn.enough("attested echoes", echoers, echoes.count(), majority(echoes.count()))) {
    turn.decide(value);
    turn.multicast({.kind = decided_,
                    .value = value,
                    .carried = forwards,
                    .sets = {echoes.signers(), counted.with(value).signers()}});
  } else {
    turn.multicast(
        {.kind = echo2_, .carried = forwards, .sets = {echoes.signers(), counted.signers()}});
  }
}

void Ba2::decide_late(Turn& turn) const {
  if (turn.round() < 3) return;
  const int witnesses = reports(turn.view()).count();
  follow_deciders(turn, turn.view().of(decided_), witnesses, majority(witnesses));
}

// The value of the largest `decided` that passes the paper's four tests, or else the own input.
Value Ba2::fallback_input(Turn& turn) const {
  const View view = turn.view();
  const Parties sure_echoers = attested(view.of(echo_), view.of(forward_)).signers();
  const Parties sure_forwarders = reports(view).origins_carried_by_majority();
  Support largest;
  Parties believed;
  for (const Messages group : view.of(decided_).groups()) {
    const Content report = group.content();
    const Messages forwards = report.carried();
    const Parties echoers = report.set(0);
    const Parties backers = report.set(1);
    const bool valid =
        echoers.includes(sure_echoers) && forwards.signers().includes(sure_forwarders) &&
        attested(forwards.carried(), forwards).with(report.value()).signers().includes(backers) &&
        backers.size() >= majority(echoers.size());
    if (!valid) continue;
    believed = believed | group.signers();
    const Support size{report.value(), echoers.size()};
    if (size.beats(largest)) largest = size;
  }
  const bool found = turn.enough("reports of a decision found valid", believed.size(),
                                 view.of(decided_).count(), 1);
  return found ? largest.value : turn.input();
}

Messages Ba2::attested(Messages echoes, Messages forwards) {
  return echoes.from(forwards.origins_carried_by_majority() - echoes.equivocators());
}

Messages Ba2::reports(View view) const {
  return reading_ == Reading::literal ? view.of(echo2_) : view.of(echo2_) | view.of(decided_);
}

}  // namespace sleepysim
