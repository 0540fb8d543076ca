#include "protocols/earlier/kw21.hpp"

#include <iterator>
#include <vector>

#include "protocols/earlier/kw21_thresholds.hpp"

namespace sleepysim {

const RegisterProtocol<Kw21> kw21_registration({
    .name = "kw21",
    .summary = "4-round agreement without signatures, among an unknown set",
    .problem = Problem::agreement,
    .participation = Participation::unknown,
    .resilience = {1, 3},
    .latency = 4,
    .provenance = "a third party's repaired form of Khanchandani, Wattenhofer 2021",
    .corruption = CorruptionModel::static_set,
});

namespace {

constexpr Round kw21_phase = 3;

KindSpec once_a_phase(const char* name, Round first) {
  return {.name = name, .rounds = {first % kw21_phase}, .period = kw21_phase};
}

Messages of_last_round(const Turn& turn, Kind kind) {
  return turn.view().of(kind, turn.round() - 1);
}

struct EchoedIds {
  Parties ids;
  int echoers = 0;
};

/// Splits the ids into classes that the same parties echo. A correct party sends one echo a round,
/// so a party that sends several is not counted.
std::vector<EchoedIds> count_echoers(Messages echoes) {
  const std::vector<Messages> groups = echoes.groups();
  Parties named;
  Parties once;
  Parties twice;
  for (const Messages group : groups) {
    named = named | group.content().set(0);
    twice = twice | (once & group.signers());
    once = once | group.signers();
  }
  std::vector<EchoedIds> classes{{named, 0}};
  for (const Messages group : groups) {
    const Parties ids = group.content().set(0);
    const int echoers = (group.signers() - twice).size();
    for (std::size_t index = classes.size(); index-- > 0;) {
      const auto [all, so_far] = classes[index];
      const Parties echoed = all & ids;
      if (echoed.empty()) continue;
      classes[index] = {echoed, so_far + echoers};
      if (echoed != all) classes.push_back({all - ids, so_far});
    }
  }
  return classes;
}

std::optional<PartyId> coordinator_of(int phase, Parties candidates) {
  if (candidates.empty()) return {};
  const PartySet by_id = candidates.to_set();
  return *std::ranges::next(by_id.begin(), phase % candidates.size());
}

}  // namespace

Kw21::Kw21(Setup& setup)
    : present_(setup.declare({.name = "present", .rounds = {0}, .holds = Holds::nothing})),
      echo_(setup.declare(
          {.name = "echo", .rounds = {0}, .period = 1, .holds = Holds::nothing, .sets = {"ids"}})),
      input_(setup.declare(once_a_phase("input", 1))),
      prefer_(setup.declare(once_a_phase("prefer", 2))),
      strongprefer_(setup.declare(once_a_phase("strongprefer", 3))),
      opinion_(setup.declare(once_a_phase("opinion", 3))) {}

void Kw21::step(Turn& turn) const {
  const Round round = turn.round();
  if (round == 0) return turn.multicast(present_);
  auto& memory = turn.memory<Memory>();
  if (memory.last_round && round > *memory.last_round) return turn.halt();
  if (!memory.opinion) memory.opinion = turn.input();

  echo_candidates(turn, memory);
  if (round % kw21_phase == 1) {
    if (round > 1) conclude(turn, memory);
    turn.multicast(input_, *memory.opinion);
  }
  if (round % kw21_phase == 2) prefer(turn);
  if (round % kw21_phase == 0) adopt(turn, memory);
}

// Every round. One correct party's candidate is everyone's a round later.
void Kw21::echo_candidates(Turn& turn, Memory& memory) const {
  const HeardThresholds needed(turn.view());
  Parties to_echo = turn.round() == 1 ? turn.view().of(present_).signers() : Parties();
  for (const auto& [ids, echoers] : count_echoers(of_last_round(turn, echo_))) {
    if (echoers >= needed.weak) to_echo = to_echo | (ids - memory.candidates);
    if (echoers >= needed.strong) memory.candidates = memory.candidates | ids;
  }
  if (!to_echo.empty()) turn.multicast({.kind = echo_, .sets = {to_echo, {}}});
}

// Round 3k + 2. Correct parties prefer one value at most.
void Kw21::prefer(Turn& turn) const {
  const HeardThresholds needed(turn.view());
  const auto [value, senders] = of_last_round(turn, input_).plurality();
  if (turn.enough("inputs", senders, needed.heard, needed.strong)) turn.multicast(prefer_, value);
}

// Round 3k + 3.
void Kw21::adopt(Turn& turn, Memory& memory) const {
  const HeardThresholds needed(turn.view());
  const auto [value, senders] = of_last_round(turn, prefer_).plurality();
  if (senders >= needed.weak) memory.opinion = value;
  if (turn.enough("prefers", senders, needed.heard, needed.strong)) {
    turn.multicast(strongprefer_, value);
  }
  memory.coordinator = coordinator_of(turn.round() / kw21_phase - 1, memory.candidates);
  if (memory.coordinator == turn.party()) turn.multicast(opinion_, *memory.opinion);
}

// Round 3k + 4. After one decision all correct opinions are the same, so everyone decides in the
// next phase, and the decider stays for just that one.
void Kw21::conclude(Turn& turn, Memory& memory) const {
  const HeardThresholds needed(turn.view());
  const int senders = of_last_round(turn, strongprefer_).with(*memory.opinion).count();
  if (turn.enough("strongprefers", senders, needed.heard, needed.strong)) {
    turn.decide(*memory.opinion);
    if (!memory.last_round) memory.last_round = turn.round() + kw21_phase - 1;
  }
  if (senders >= needed.weak || !memory.coordinator) return;
  const Messages advice = of_last_round(turn, opinion_).from(*memory.coordinator);
  if (!advice.empty()) memory.opinion = advice.smallest_value();
}

}  // namespace sleepysim
