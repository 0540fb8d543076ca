// Three things give shared state away. A party that is run again alone, on the same views, no
// longer finds what the others left for it. What is set once for good depends on which execution
// came first, so two processes play the same executions in opposite orders. And what is filed under
// a key for each execution depends on who wrote, so only one of the two runs parties that nobody
// hears.
#include "sim/check/trial_runs.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <functional>

#include <fmt/format.h>

#include "sim/chain/chain_record.hpp"
#include "sim/engine/execution.hpp"
#include "sim/engine/lockstep.hpp"
#include "sim/model/limits.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

constexpr int probe_count = 12;
/// The first probes have no adversary, and the first two of those a single input.
constexpr int quiet_probes = 4;
constexpr Time probe_ticks = 3;
/// A child writes one of these, and then its evidence or its digests.
constexpr std::string_view evidence_mark = "!";
constexpr std::string_view digest_mark = "=";
/// In place of the digest of an execution that a fault cut short.
constexpr std::string_view no_digest = "-";

/// Makes views differ: parties sleep and wake at random, and the corrupt show two faces.
class ProbeAdversary : public Adversary {
 public:
  explicit ProbeAdversary(std::uint64_t seed) : random_(seed) {}

  void plan(Roster& roster) override {
    roster.set_awake(some_of(roster.correct(), 0.8));
    if (roster.delta() > 1) roster.wake_at(1, some_of(roster.correct(), 0.3));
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

/// Nobody hears these parties. Either they sleep, or they hear all but their messages never arrive.
class Unheard : public Adversary {
 public:
  Unheard(PartySet parties, bool asleep) : parties_(std::move(parties)), asleep_(asleep) {}

  void plan(Roster& roster) override {
    if (asleep_) roster.set_awake(roster.correct() - parties_);
  }
  void act(Move& move) override { move.delay(parties_, move.correct() - parties_, limits::rounds); }
  /// So that the run is as long with them asleep as with them awake.
  bool changes_after(Round /*round*/) const override { return true; }

 private:
  PartySet parties_;
  bool asleep_;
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

/// Of what the other parties do.
std::string digest_without(const PartySet& unheard, Plan plan, bool asleep) {
  plan.asynchronous = true;
  plan.make_adversary = [&] { return std::make_shared<Unheard>(unheard, asleep); };
  const Record record = run_lockstep(plan);
  if (record.fault) return std::string(no_digest);
  std::uint64_t digest = 0;
  for (const PartyId party : record.correct - unheard) {
    const PartyRecord& state = record.parties[party];
    digest = Random::mix(digest, state.decision ? state.decision->value.number() : -2);
    digest = Random::mix(digest, state.decision ? state.decision->round : -1);
    if (record.chain) digest = Random::mix(digest, record.chain->tips[party]->id);
  }
  for (const Dispatch& dispatch : record.dispatches) {
    for (const Message message : dispatch.messages.list()) {
      // The run may end as soon as all have decided.
      const std::optional<Decision>& decision = record.parties[message.signer()].decision;
      if (unheard.contains(message.signer()) || (decision && decision->round < dispatch.round))
        continue;
      digest += Random::mix(dispatch.round, message.digest());
    }
  }
  return std::to_string(digest);
}

std::optional<std::string> stale_handle_in(const Record& record) {
  if (!record.fault || !record.fault->what.starts_with(stale_handle_cause)) return std::nullopt;
  return fmt::format("in round {}, {}", record.fault->round, stale_handle_cause);
}

std::optional<std::string> change_when_alone(Execution& execution, PartyId party) {
  const Record& record = execution.record();
  if (!record.correct.contains(party)) return std::nullopt;
  const Instance fresh(record.instance->info(), record.instance->parameters());
  const std::optional<Round> round = execution.replay_alone(party, fresh);
  if (!round) return std::nullopt;
  return fmt::format(
      "in a trial run, party {} acted differently in round {} when it was run again alone, on the "
      "same messages",
      party, *round);
}

/// Half of the probes are under lockstep, as a search is.
Timing probe_timing(int number) {
  if (number % 4 == 1 || number % 4 == 2) return {};
  return {.delta = probe_ticks,
          .policy = [](PartyId sender, PartyId recipient, std::uint64_t /*salt*/) {
            return 1 + (sender + recipient) % probe_ticks;
          }};
}

std::string play_probes(const std::shared_ptr<const Instance>& instance, bool backwards) {
  const int parties = instance->parameters().parties;
  std::deque<Plan> plans;
  std::array<std::unique_ptr<Execution>, probe_count> executions;
  std::uint64_t digest = 0;
  for (int played = 0; played < probe_count; ++played) {
    const int number = backwards ? probe_count - 1 - played : played;
    Execution& execution = *(executions.at(number) = make_execution(*instance));
    PlainLoop loop;
    execution.keep_turns();
    execution.run(plans.emplace_back(probe_plan(instance, number)), probe_timing(number), loop);
    digest += Random::mix(number, digest_of_execution(execution.record()));
    if (const auto evidence = stale_handle_in(execution.record()))
      return std::string(evidence_mark) + *evidence;
  }
  // No party follows another of its own execution, which would leave it the same things again.
  for (PartyId party = 0; party < parties; ++party) {
    for (const std::unique_ptr<Execution>& execution : executions) {
      if (const auto evidence = change_when_alone(*execution, party))
        return std::string(evidence_mark) + *evidence;
    }
  }
  std::string answer = fmt::format("{}{}", digest_mark, digest);
  // The order of events that come at one instant may depend on who else is running.
  if (instance->info().event_driven) return answer;
  for (const PartySet& unheard : {PartySet{0}, PartySet::range(parties / 2, parties - 1)}) {
    Plan plan = probe_plan(instance, 1);
    plan.seed = probe_count + *unheard.begin();
    for (const PartyId party : unheard) plan.inputs[party] = 0;
    answer += ' ' + digest_without(unheard, std::move(plan), backwards);
  }
  return answer;
}

std::optional<std::string> play_again(Plan plan) {
  constexpr Round most_rounds = 100;
  constexpr Round rounds_between = 5;
  constexpr int most_replayed = 16;
  plan.keep_history = true;
  plan.stop_when = [](const Record& record) { return std::ssize(record.rounds) >= most_rounds; };
  const std::unique_ptr<Execution> execution = make_execution(*plan.instance);
  PlainLoop loop;
  execution->keep_turns();
  execution->run(plan, {}, loop);

  // Another execution overwrites what the parties left for each other.
  Plan other{.instance = plan.instance, .seed = plan.seed + 1, .max_rounds = rounds_between};
  for (const Value input : plan.inputs) other.inputs.emplace_back(input == Value(0) ? 1 : 0);
  run_lockstep(other);

  const int parties = plan.instance->parameters().parties;
  for (PartyId party = parties - 1; party >= 0; party -= 1 + (parties - 1) / most_replayed) {
    if (auto evidence = change_when_alone(*execution, party)) return evidence;
  }
  return std::nullopt;
}

/// Empty if the child did not get to the end. The run itself tells of a crash or a fault.
std::string answer_of_child(const std::function<std::string()>& play) {
  const ScratchFile answer;
  const auto work = [&] {
    try {
      return write_fully(ProcessStreams::channel_descriptor, play()) ? 0 : 1;
    } catch (...) {
      return 1;
    }
  };
  ChildProcess(work, {.channel = answer.descriptor()}, {.cpu_seconds = 2, .wall_seconds = 10})
      .wait();
  return answer.content();
}

}  // namespace

std::optional<std::string> evidence_of_plan(const Plan& plan) {
  std::string answer = answer_of_child([&] { return play_again(plan).value_or(""); });
  if (answer.empty()) return std::nullopt;
  return answer;
}

std::optional<std::string> evidence_of_trial_runs(const Instance& instance, InstanceMaker resize) {
  std::array<std::string, 2> answers;
  for (const bool backwards : {false, true}) {
    const std::string& answer = answers.at(backwards ? 1 : 0) =
        answer_of_child([&] { return play_probes(resize(instance), backwards); });
    if (answer.starts_with(evidence_mark)) return answer.substr(evidence_mark.size());
    if (answer.empty()) return std::nullopt;
  }
  const std::vector<std::string_view> first = split(answers[0], ' ');
  const std::vector<std::string_view> second = split(answers[1], ' ');
  if (first[0] != second[0])
    return "its trial runs went differently when they were played in another order";
  const auto agree = [](std::string_view one, std::string_view other) {
    return one == other || one == no_digest || other == no_digest;
  };
  if (std::ranges::equal(first, second, agree)) return std::nullopt;
  return "in a trial run, parties acted differently once others, whom they could not hear, were "
         "put to sleep";
}

}  // namespace sleepysim
