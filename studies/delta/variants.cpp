#include "studies/delta/variants.hpp"

#include <algorithm>

#include "runner/scenario/sections.hpp"
#include "sim/chain/chain_record.hpp"
#include "studies/scope.hpp"
#include "support/text.hpp"

namespace sleepysim::delta {
namespace {

constexpr Round most_churned_rounds = 30;
constexpr int shifts_per_round = 3;

bool flickers(const Node& participation) {
  const Node* kind = participation.is_map() ? participation.find("kind") : &participation;
  return kind != nullptr && kind->is_scalar() && equal_ignoring_case(kind->text(), "flicker");
}

Record lockstep_record(const Scenario& scenario) {
  return run_scenario(at_delta_one(scenario)).record;
}

// Every corrupt party tells everyone both values, so only the order of arrival sets them apart.
void add_equivocation(Scenario& scenario, const PartySet& corrupt) {
  scenario.adversary.corrupt = {.listed = corrupt};
  if (corrupt.empty()) return;
  for (const Value input : {0, 1}) {
    scenario.adversary.script.personas.push_back({.parties = corrupt, .input = input});
  }
}

Scenario variant_of(const Scenario& base, int index) {
  std::vector<std::string> schedules =
      schedules_within(Instance(*base.protocol, base.parameters).claims().participation.level);
  std::erase(schedules, "flicker");
  std::vector<CatalogueEntry> strategies = list_strategies();
  // For a round protocol, holding every message only repeats the policy `max`.
  if (!base.protocol->event_driven)
    std::erase_if(strategies, [](const CatalogueEntry& entry) { return entry.name == "hold"; });
  Random random(Random::mix(base.seed, index), "delta family");

  Scenario scenario = base;
  scenario.expect.reset();
  scenario.seed = base.seed + index;
  scenario.adversary = {};
  scenario.adversary.participation = Node::scalar(schedules[index % schedules.size()]);
  scenario.adversary.corrupt.form = Corruption::Form::most;
  const bool good_case = index % 2 == 1;
  const bool broadcast = is_broadcast(base.protocol->problem);
  if (broadcast) scenario.adversary.corrupt.leader = !good_case;
  scenario.inputs = {.random = !broadcast && !good_case};

  const Record silent = lockstep_record(scenario);
  if (good_case && !broadcast) {
    // Still a good case: the inputs of parties asleep in round 0 must not matter.
    scenario.inputs.listed = {{0, silent.rounds.front().awake}};
  }
  if (index % 3 == 0) {
    add_equivocation(scenario, silent.corrupt);
  } else {
    const int chosen = random.below(static_cast<int>(strategies.size()));
    scenario.adversary.strategy = Node::scalar(strategies[chosen].name);
  }
  return scenario;
}

// A delay that is in time stays in time; a late one misses as many boundaries as before.
Offset as_share_of_delta(const Offset& delay, std::optional<Time> delta) {
  if (delay.unit == Offset::Unit::millionths_of_delta) return delay;
  const Time length = delta.value_or(delay.amount);
  const Time rest = delay.amount % length;
  const auto share = static_cast<Time>(static_cast<double>(rest) / static_cast<double>(length) *
                                       static_cast<double>(Offset::whole_round));
  return {delay.amount / length * Offset::whole_round + (rest > 0 ? std::max<Time>(share, 1) : 0),
          Offset::Unit::millionths_of_delta};
}

// The first `rounds` of the record, the last of them for ever.
PartiesByRound awake_script_of(const Record& record, Round rounds) {
  PartiesByRound script;
  for (Round round = 0; round < rounds; ++round) {
    const PartySet& awake = record.rounds[round].awake;
    if (!script.empty() && script.back().second == awake) continue;
    if (!script.empty()) script.back().first.last = round - 1;
    script.emplace_back(RoundRange{round}, awake);
  }
  return script;
}

// Lists those corrupt from the start, so that they no longer depend on the schedule.
void fix_corrupt_parties(AdversarySpec& adversary, const Record& record) {
  adversary.corrupt = {.listed = record.corrupt_at(0)};
  for (const ScheduledCorruption& entry : adversary.corrupt_at)
    adversary.corrupt.listed -= entry.parties;
}

PartySet random_bounded_set(const Record& record, Round round, Random& random) {
  const PartySet corrupted = record.corrupt_at(round) | record.rounds[round].corrupted_after_step;
  const int corrupt = corrupted.size();
  std::vector<PartyId> order =
      (PartySet::all(static_cast<int>(record.parties.size())) - corrupted).ids();
  random.shuffle(order);
  PartySet awake;
  int count = 0;
  for (const PartyId party : order) {
    if (record.instance->parameters().rho.bounds(corrupt, corrupt + count) && random.chance(0.3)) {
      continue;
    }
    awake.insert(party);
    ++count;
  }
  return awake;
}

}  // namespace

bool has_own_churn(const Scenario& scenario) {
  return !scenario.adversary.script.shifts.empty() || flickers(scenario.adversary.participation);
}

void refuse_outages(const Scenario& scenario) {
  const FaultsSpec& faults = scenario.network.faults;
  if (!faults.gst && faults.partitions.empty() && faults.links.empty()) return;
  const std::string key = faults.gst ? "network.gst" : "network.faults";
  throw InputError(place_of_setting(scenario, key),
                   key + " cannot be applied: delta-check starts from synchronous runs",
                   "Leave it out, or vary network.delta with `sweep`");
}

Scenario with_enough_slots(Scenario scenario) {
  constexpr int few_blocks = 5;
  const bool is_given = std::ranges::count(scenario.given, "slots", &GivenSetting::key) > 0;
  if (scenario.parameters.slots > 0 && !is_given &&
      lockstep_record(scenario).chain->confirmed < few_blocks) {
    const bool has_default_length = scenario.max_rounds == notation::default_max_rounds(scenario);
    scenario.parameters.slots *= 4;
    if (has_default_length) scenario.max_rounds = notation::default_max_rounds(scenario);
  }
  return scenario;
}

std::vector<Scenario> family_of(const Scenario& base, int size) {
  std::vector<Scenario> family{base};
  for (int index = 1; index < size; ++index) family.push_back(variant_of(base, index));
  return family;
}

Scenario at_delta_one(const Scenario& scenario) {
  Scenario plain = scenario;
  plain.expect.reset();
  plain.given.clear();
  plain.network.model = NetworkModel::lockstep;
  plain.network.delta.reset();
  plain.network.asynchronous = false;
  plain.network.faults = {};
  plain.network.tcp.reset();
  plain.network.gossip_degree.reset();
  plain.load = {};
  Script& script = plain.adversary.script;
  script.shifts.clear();
  script.delays.clear();
  const std::optional<Time> delta =
      scenario.network.on_platform() ? scenario.network.delta : scenario.network.delta.value_or(1);
  for (ScriptedSend& send : script.send) {
    if (send.delay) send.delay = as_share_of_delta(*send.delay, delta);
  }
  if (flickers(plain.adversary.participation)) {
    const Record record = run_scenario(plain).record;
    fix_corrupt_parties(plain.adversary, record);
    plain.adversary.participation = {};
    script.awake = awake_script_of(record, static_cast<Round>(record.rounds.size()));
  }
  return plain;
}

Scenario with_churn(const Outcome& reference) {
  const Record& record = reference.record;
  const Round rounds = std::min(static_cast<Round>(record.rounds.size()), most_churned_rounds);
  Scenario churned = reference.scenario;
  fix_corrupt_parties(churned.adversary, record);
  churned.adversary.participation = {};
  Script& script = churned.adversary.script;
  script.awake = awake_script_of(record, rounds);
  script.backlog = Backlog::random;

  Random random(churned.seed, "delta churn");
  for (Round round = 0; round < rounds; ++round) {
    PartySet awake = record.rounds[round].awake;
    for (int shift = 0; shift < shifts_per_round; ++shift) {
      constexpr int span = 99 / shifts_per_round;
      const Time percent = shift * span + 1 + random.below(span);
      const PartySet next = random_bounded_set(record, round, random);
      if (next == awake) continue;
      script.shifts.push_back(
          {.rounds = {round, round},
           .at = {percent * Offset::whole_round / 100, Offset::Unit::millionths_of_delta},
           .wake = next - awake,
           .sleep = awake - next});
      awake = next;
    }
  }
  return churned;
}

}  // namespace sleepysim::delta
