#include "tests/properties/random_script.hpp"

#include <utility>

#include "adversaries/party_picks.hpp"
#include "runner/run.hpp"

namespace sleepysim::testing {
namespace {

PartySet some_of(const PartySet& parties, Random& random) {
  const int size = parties.size();
  switch (random.below(4)) {
    case 0: return parties;
    case 1: return sampled_parties(parties, 1, random);
    case 2: return sampled_parties(parties, size - 1, random);
    default: return sampled_parties(parties, 1 + random.below(size), random);
  }
}

class ScriptWriter {
 public:
  ScriptWriter(const ProtocolInfo& protocol, Rho rho, Random random)
      : scenario_(default_scenario(protocol, 4 + random.below(9))) {
    scenario_.parameters.rho = rho;
    scenario_.network.model = NetworkModel::lockstep;
    scenario_.seed = random.below(1'000'000);
    everyone_ = PartySet::all(scenario_.parameters.parties);
    const double zeros = random.chance(0.5) ? 0.4 : random.unit();
    scenario_.inputs.listed = {{0, tossed_parties(everyone_, zeros, random)}};
    instance_ = std::make_unique<Instance>(protocol, scenario_.parameters);
    // Mostly the rounds up to the first decisions, but sometimes a whole phase of the fallback too.
    const std::optional<Round> fallback = instance_->fallback_start();
    rounds_ = fallback ? *fallback + 1 : instance_->claimed_latency();
    if (random.chance(0.2)) rounds_ += 9;
    stealthy_ = random.chance(fallback ? 0.25 : 0.6);
    choose_corrupt(random);
    choose_sleep(random);
  }

  Scenario finish(const std::vector<std::uint64_t>& moves) {
    std::vector<std::vector<Random>> sends(rounds_);
    for (const std::uint64_t seed : moves) {
      Random random(seed);
      if (!stealthy_ && random.chance(0.15)) {
        add_persona(random);
      } else {
        const Round round = random.below(rounds_);
        sends[round].push_back(random);
      }
    }
    for (Round round = 0; round < rounds_; ++round) {
      if (round > 0 && !sends[round].empty()) rehearse_through(round - 1);
      for (Random& random : sends[round]) add_send(round, random);
    }
    return scenario_;
  }

 private:
  Script& script() { return scenario_.adversary.script; }

  void choose_corrupt(Random& random) {
    const int most = scenario_.parameters.rho.most_corrupt(everyone_.size());
    const int count = random.chance(0.7) ? most : 1 + random.below(most);
    if (random.chance(0.8)) corrupt_.insert(scenario_.parameters.leader);
    corrupt_ |= sampled_parties(everyone_ - corrupt_, count - corrupt_.size(), random);
    scenario_.adversary.corrupt.listed = corrupt_;
  }

  void choose_sleep(Random& random) {
    const Participation model = scenario_.protocol->participation;
    if (model == Participation::static_set || random.chance(0.25)) return;
    if (model != Participation::dynamic) {
      script().awake.emplace_back(RoundRange{}, enough_awake(random));
      return;
    }
    for (Round round = 0; round < rounds_ + 5; ++round) {
      script().awake.emplace_back(RoundRange{round, round}, enough_awake(random));
    }
  }

  PartySet enough_awake(Random& random) const {
    const PartySet correct = everyone_ - corrupt_;
    int count = random.chance(0.5) ? 1 : 1 + random.below(correct.size());
    while (!scenario_.parameters.rho.bounds(corrupt_.size(), corrupt_.size() + count)) ++count;
    return sampled_parties(correct, count, random);
  }

  void add_persona(Random& random) {
    ScriptedPersona persona{some_of(corrupt_, random), random.below(2)};
    for (Round round = 0; round < rounds_; ++round) {
      const PartySet audience = random.chance(0.3) ? PartySet() : some_of(everyone_, random);
      persona.to.emplace_back(RoundRange{round, round}, audience);
      if (random.chance(0.6)) continue;
      persona.ignore.emplace_back(RoundRange{round, round}, some_of(everyone_, random));
    }
    if (random.chance(0.5)) persona.to.emplace_back(RoundRange{rounds_}, PartySet());
    script().personas.push_back(std::move(persona));
  }

  /// Learns what correct parties have sent by then, so that a script can carry it.
  void rehearse_through(Round round) {
    Scenario so_far = scenario_;
    so_far.max_rounds = round + 1;
    rehearsal_ = run_scenario(so_far).record;
    sent_ = {};
    for (const Dispatch& dispatch : rehearsal_.dispatches) {
      if (!dispatch.corrupt) sent_ = sent_ | dispatch.messages;
    }
  }

  void add_send(Round round, Random& random) {
    const Round due = random.chance(0.85) ? round : random.below(round + 1);
    std::vector<const KindInfo*> kinds;
    for (const KindInfo& kind : instance_->kinds()) {
      if (kind.due(due) && !(stealthy_ && kind.carries.empty())) kinds.push_back(&kind);
    }
    if (kinds.empty()) return;
    const KindInfo& kind = *kinds[random.below(static_cast<int>(kinds.size()))];
    const Value value = random.chance(0.1) ? bottom : Value(random.below(2));
    ScriptedMessage message = made_up(kind, value, due, random);
    if (message.from.empty()) return;
    if (round > 0 && !stealthy_ && random.chance(0.5)) leak_contents(message, round - 1, random);
    Random same_all_round(Random::mix(scenario_.seed, round));
    const PartySet to =
        stealthy_ ? tossed_parties(everyone_, 0.35, same_all_round) : some_of(everyone_, random);
    script().send.push_back({round, to, {}, std::move(message)});
  }

  /// What some correct parties relay too counts for more, so some see it a round earlier.
  void leak_contents(const ScriptedMessage& message, Round round, Random& random) {
    for (const ScriptedMessage& inner : *message.carry) {
      if (!(inner.from - corrupt_).empty()) continue;
      script().send.push_back({round, tossed_parties(everyone_, 0.4, random), {}, inner});
    }
  }

  ScriptedMessage made_up(const KindInfo& kind, Value value, Round round, Random& random) const {
    ScriptedMessage message{some_of(corrupt_, random), kind.name};
    if (kind.spec.signer == Signer::leader) {
      message.from = corrupt_ & PartySet{scenario_.parameters.leader};
    }
    if (kind.spec.holds != Holds::nothing) message.value = value;
    if (kind.spec.period > 0) message.for_round = std::max(round, kind.start);
    message.number = random.below(kind.spec.max_number + 1);
    for (const std::string& name : kind.spec.sets) {
      message.sets.emplace_back(name, some_of(everyone_, random));
    }
    message.carry.emplace();
    if (round <= 0 || (kind.spec.certificate && value.is_bottom())) return message;
    for (const Kind index : kind.carries) {
      const KindInfo& inner = instance_->kind(index);
      const Value inner_value = kind.spec.certificate ? value : Value(random.below(2));
      ScriptedMessage own = made_up(inner, inner_value, round - 1, random);
      if (!own.from.empty() && (kind.carries.size() == 1 || random.chance(0.6)))
        message.carry->push_back(std::move(own));
      ScriptedMessage real = overheard(inner, round - 1, kind.spec.certificate, value, random);
      if (!real.from.empty()) message.carry->push_back(std::move(real));
    }
    return message;
  }

  ScriptedMessage overheard(const KindInfo& kind, Round round, bool for_value, Value value,
                            Random& random) const {
    ScriptedMessage message{{}, kind.name};
    Messages candidates = sent_.of(kind.kind);
    if (kind.spec.period > 0) {
      message.for_round = round;
      candidates = sent_.of(kind.kind, round - kind.start);
    }
    if (for_value) {
      message.value = value;
      candidates = candidates.with(value);
    }
    if (!candidates.empty()) message.from = some_of(candidates.signers().to_set(), random);
    return message;
  }

  Scenario scenario_;
  std::unique_ptr<Instance> instance_;
  Round rounds_ = 0;
  /// The corrupt speak only inside other messages, and to one audience a round, so that some
  /// parties never hear of them.
  bool stealthy_ = false;
  PartySet everyone_;
  PartySet corrupt_;
  /// Keeps `sent_` alive.
  Record rehearsal_;
  Messages sent_;
};

}  // namespace

Scenario random_script(const ProtocolInfo& protocol, Rho rho, std::uint64_t cast,
                       const std::vector<std::uint64_t>& moves) {
  return ScriptWriter(protocol, rho, Random(cast)).finish(moves);
}

}  // namespace sleepysim::testing
