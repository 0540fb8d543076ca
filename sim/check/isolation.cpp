// Two things give shared state away. A party that is run again alone, on the same views, no longer
// finds what the others left for it. And what is set once for good depends on which execution came
// first, so two processes play the same executions in opposite orders.
#include "sim/check/isolation.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <mutex>
#include <set>

#include <fmt/format.h>

#include "sim/chain/slot_execution.hpp"
#include "sim/engine/execution.hpp"
#include "sim/model/user_code.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"

namespace sleepysim {
namespace {

constexpr int probe_count = 12;
/// The first probes have no adversary, and the first two of those a single input.
constexpr int quiet_probes = 4;
constexpr Time probe_ticks = 3;
constexpr int probe_slots = 20;
/// A child writes one of these, and then its evidence or its digest.
constexpr std::string_view evidence_mark = "!";
constexpr std::string_view digest_mark = "=";

/// Makes views differ: parties sleep and wake at random, and the corrupt show two faces.
class ProbeAdversary : public Adversary {
 public:
  explicit ProbeAdversary(std::uint64_t seed) : random_(seed) {}

  void plan(Roster& roster) override {
    roster.set_awake(some_of(roster.correct(), 0.8));
    roster.wake_at(1, some_of(roster.correct(), 0.3));
  }

  void act(Move& move) override {
    if (move.round() == 0) {
      faces_[0] = move.create_persona(move.corrupt(), 0);
      faces_[1] = move.create_persona(move.corrupt(), 1);
    }
    for (const Persona face : faces_) {
      const Messages said = move.run(face);
      move.send(said, some_of(move.correct(), 0.5));
    }
  }

 private:
  PartySet some_of(const PartySet& parties, double chance) {
    PartySet some;
    for (const PartyId party : parties) {
      if (random_.chance(chance)) some.insert(party);
    }
    return some;
  }

  Random random_;
  std::array<Persona, 2> faces_;
};

Plan probe_plan(const std::shared_ptr<const Instance>& instance, int number) {
  constexpr Round spare_rounds = 40;
  const Parameters& parameters = instance->parameters();
  Plan plan{.instance = instance,
            .seed = static_cast<std::uint64_t>(number),
            .max_rounds = std::min(instance->claimed_latency(), 100) + spare_rounds};
  for (PartyId party = 0; party < parameters.parties; ++party) {
    plan.inputs.emplace_back(number < 2 ? number : (party + number) % 2);
  }
  if (number < quiet_probes) return plan;
  // Party 0 leads, and is corrupt in every other probe.
  const int count = std::clamp(parameters.rho.most_corrupt(parameters.parties), 1, 3);
  plan.corrupt = PartySet::range(number % 2, number % 2 + count - 1);
  plan.make_adversary = [number] { return std::make_shared<ProbeAdversary>(number); };
  return plan;
}

std::uint64_t digest_of_execution(const Record& record) {
  std::uint64_t digest = record.rounds.size();
  for (const Dispatch& dispatch : record.dispatches) {
    digest = Random::mix(digest, dispatch.messages.digest());
  }
  for (const PartyRecord& party : record.parties) {
    digest = Random::mix(digest, party.decision ? party.decision->value.number() : -2);
    digest = Random::mix(digest, party.decision ? party.decision->time : -1);
    digest = Random::mix(digest, party.halted.value_or(-1));
  }
  return digest;
}

/// A small instance, or one of the scenario's own size if the protocol accepts no small one.
std::shared_ptr<const Instance> probe_instance(const Instance& original) {
  Parameters parameters = original.parameters();
  // One slot shows all that a repeated broadcast does.
  if (original.repeats_broadcast()) parameters = slot_parameters(original, 0);
  parameters.slots = std::min(parameters.slots, probe_slots);
  const Parameters own_size = parameters;
  parameters.leader = 0;
  parameters.parties = std::clamp(parameters.parties, 5, 16);
  try {
    return std::make_shared<const Instance>(original.info(), parameters);
  } catch (const std::runtime_error&) {
    return std::make_shared<const Instance>(original.info(), own_size);
  }
}

std::string play_probes(const Instance& original, bool backwards) {
  const std::shared_ptr<const Instance> instance = probe_instance(original);
  const Timing timing{.delta = probe_ticks,
                      .policy = [](PartyId sender, PartyId recipient, std::uint64_t /*salt*/) {
                        return 1 + (sender + recipient) % probe_ticks;
                      }};
  std::deque<Plan> plans;
  std::array<std::unique_ptr<Execution>, probe_count> executions;
  std::uint64_t digest = 0;
  for (int played = 0; played < probe_count; ++played) {
    const int number = backwards ? probe_count - 1 - played : played;
    Execution& execution = *(executions.at(number) = make_execution(*instance));
    PlainLoop loop;
    execution.keep_turns();
    execution.run(plans.emplace_back(probe_plan(instance, number)), timing, loop);
    digest += Random::mix(number, digest_of_execution(execution.record()));
    const std::optional<Fault>& fault = execution.record().fault;
    if (fault && fault->what.starts_with(stale_handle_cause)) {
      return fmt::format("{}in round {}, {}", evidence_mark, fault->round, stale_handle_cause);
    }
  }
  for (const std::unique_ptr<Execution>& execution : executions) {
    for (const PartyId party : execution->record().correct) {
      const Instance fresh(instance->info(), instance->parameters());
      if (const std::optional<Round> round = execution->replay_alone(party, fresh)) {
        return fmt::format(
            "{}in a trial run, party {} acted differently in round {} when it was run again alone, "
            "on the same messages",
            evidence_mark, party, *round);
      }
    }
  }
  return fmt::format("{}{}", digest_mark, digest);
}

/// Empty if the child did not get to the end. The run itself tells of a crash or a fault.
std::string play_probes_in_child(const Instance& instance, bool backwards) {
  const ScratchFile answer;
  const auto work = [&] {
    try {
      return write_fully(ProcessStreams::channel_descriptor, play_probes(instance, backwards)) ? 0
                                                                                               : 1;
    } catch (...) {
      return 1;
    }
  };
  ChildProcess(work, {.channel = answer.descriptor()}, {.cpu_seconds = 2, .wall_seconds = 10})
      .wait();
  return answer.content();
}

}  // namespace

std::optional<std::string> find_shared_state(const Instance& instance) {
  std::array<std::string, 2> answers;
  for (const bool backwards : {false, true}) {
    const std::string& answer = answers.at(backwards ? 1 : 0) =
        play_probes_in_child(instance, backwards);
    if (answer.starts_with(evidence_mark)) return answer.substr(evidence_mark.size());
    if (answer.empty()) return std::nullopt;
  }
  if (answers[0] == answers[1]) return std::nullopt;
  return "its trial runs went differently when they were played in another order";
}

void require_isolated_parties(const Instance& instance) {
  std::string key;
  for (const Instance::Layer& layer : instance.layers()) {
    const Protocol& protocol = *layer.protocol;
    if (!is_built_in(typeid(protocol))) key += typeid(protocol).name();
  }
  if (key.empty()) return;
  key += instance.info().name;
  key += name_of(instance.parameters().reading);

  static std::mutex mutex;
  static std::set<std::string> cleared;
  const std::lock_guard lock(mutex);
  if (cleared.contains(key)) return;
  if (const std::optional<std::string> evidence = find_shared_state(instance)) {
    throw ProtocolFault(fmt::format(
        "`{}` shares state between parties or executions: {}. Keep a party's state in "
        "Turn::memory, never in a mutable member, a static or a global, and take any coin from "
        "Turn::coin or a message's ticket",
        instance.info().name, *evidence));
  }
  cleared.insert(key);
}

}  // namespace sleepysim
