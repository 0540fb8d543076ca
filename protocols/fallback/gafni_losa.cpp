#include "protocols/fallback/gafni_losa.hpp"

namespace sleepysim {
namespace {

struct FirstCommit {
  Round round = std::numeric_limits<Round>::max();
};

}  // namespace

const RegisterProtocol<GafniLosa> gafni_losa_registration({
    .name = "gafni-losa",
    .summary = "4-round agreement for any corrupt minority; the fallback",
    .problem = Problem::agreement,
    .participation = Participation::dynamic,
    .resilience = {1, 2},
    .latency = 4,
    .provenance = "Gafni, Losa, DISC 2023; the opening ratifier and halting are this project's",
    .takes_bottom = true,
    .corruption = CorruptionModel::static_set,
});

GafniLosa::GafniLosa(Setup& setup)
    : payload_(setup.declare({.name = "payload",
                              .rounds = {0, 2, 4, 6},
                              .period = phase_length,
                              .holds = Holds::value_or_bottom})),
      no_commit_(setup.declare({.name = "no-commit",
                                .rounds = {2, 6},
                                .period = phase_length,
                                .holds = Holds::nothing})),
      relay_(setup.declare({.name = "relay",
                            .rounds = {1, 3, 5, 7},
                            .period = phase_length,
                            .holds = Holds::nothing,
                            .carries = {"payload", "no-commit"}})),
      // Its number is 1 if the value was committed.
      proposal_(setup.declare({.name = "proposal",
                               .rounds = {8},
                               .period = phase_length,
                               .holds = Holds::value_or_bottom,
                               .max_number = 1,
                               .ticket = true})) {}

void GafniLosa::decide_late(Turn& turn) const {
  ratify(turn);
}

// A party that has committed stays for one more ratifier, in which everyone else commits.
void GafniLosa::step(Turn& turn) const {
  if (turn.has_decided()) ratify(turn);
  if (turn.round() - phase_length >= turn.memory<FirstCommit>().round) {
    turn.halt();
  } else {
    send(turn);
  }
}

void GafniLosa::ratify(Turn& turn) const {
  Round& first_commit = turn.memory<FirstCommit>().round;
  for (Round read = commit_adopt_length; read <= turn.round() && read < first_commit;
       read += phase_length) {
    const Exchange second = exchange(turn.view(), read - 2);
    const auto [value, origins] = most_common(second.delivered);
    // An older ratifier is read again in every round; only a fresh or a passing test is news.
    if (read < turn.round() && origins < majority(second.heard)) continue;
    if (turn.enough("origins ratified", origins, second.heard, majority(second.heard))) {
      turn.decide(value);
      first_commit = read;
    }
  }
}

void GafniLosa::send(Turn& turn) const {
  const View view = turn.view();
  const Round round = turn.round();
  switch (round % phase_length) {
    case 0:
      turn.multicast(payload_, round == 0 ? turn.input() : next_input(view, round - 1));
      break;
    case 4: turn.multicast(payload_, commit_adopt(view, round - commit_adopt_length).value); break;
    case 2:
    case 6: {
      const Exchange first = exchange(view, round - 2);
      const auto [value, origins] = most_common(first.delivered);
      if (origins >= majority(first.heard)) {
        turn.multicast(payload_, value);
      } else {
        turn.multicast(no_commit_);
      }
      break;
    }
    case 8: {
      const auto [value, committed] = commit_adopt(view, round - commit_adopt_length);
      turn.multicast({.kind = proposal_, .value = value, .number = committed ? 1 : 0});
      break;
    }
    default:
      turn.multicast(relay_, bottom, view.of(payload_, round - 1) | view.of(no_commit_, round - 1));
  }
}

GafniLosa::Exchange GafniLosa::exchange(View view, Round round) const {
  const Messages relays = view.of(relay_, round + 1);
  const Messages payloads = relays.carried().of(payload_, round);
  const Parties abstainers = relays.carried().of(no_commit_, round).signers();
  const Messages sole = payloads.not_from(payloads.equivocators() | abstainers);
  return {(payloads.signers() | abstainers).size(), sole & relays.carried_by_majority()};
}

GafniLosa::Graded GafniLosa::commit_adopt(View view, Round round) const {
  const auto [heard, delivered] = exchange(view, round + 2);
  const auto [value, origins] = most_common(delivered);
  if (origins >= majority(heard)) return {value, true};
  const bool ahead = origins > most_common(delivered - delivered.with(value)).count;
  return {ahead ? value : bottom, false};
}

Value GafniLosa::next_input(View view, Round round) const {
  const Messages proposals = view.of(proposal_, round);
  const auto [value, committers] =
      most_common(proposals.where([](Content proposal) { return proposal.number() == 1; }));
  if (committers >= majority(proposals.count())) return value;
  const std::optional<Message> winner = proposals.best_ticket();
  return winner ? winner->value() : bottom;
}

Support GafniLosa::most_common(Messages messages) {
  const Support best = messages.plurality();
  const int bottoms = messages.with(bottom).count();
  return bottoms > best.count ? Support{bottom, bottoms} : best;
}

}  // namespace sleepysim
