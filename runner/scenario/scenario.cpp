#include "runner/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runner/scenario/sections.hpp"
#include "sim/model/limits.hpp"
#include "support/text.hpp"

namespace sleepysim {

Round notation::default_max_rounds(const Scenario& scenario) {
  constexpr Round usual = 500;
  constexpr Round to_halt = 100;
  const ProtocolInfo& info = *scenario.protocol;
  const Parameters& parameters = scenario.parameters;
  const Round latency =
      info.latency_for ? info.latency_for(parameters.parties, parameters.rho) : info.latency;
  return std::clamp(latency, usual - to_halt, limits::rounds - to_halt) + to_halt;
}

Scenario default_scenario(const ProtocolInfo& protocol, int parties) {
  Scenario scenario;
  scenario.protocol = &protocol;
  scenario.parameters.parties = parties;
  scenario.parameters.rho = protocol.resilience;
  if (protocol.problem == Problem::log) scenario.parameters.slots = default_slots;
  scenario.max_rounds = notation::default_max_rounds(scenario);
  return scenario;
}

void check_engine_limit(const Scenario& scenario, const Place& place) {
  const int parties = scenario.parameters.parties;
  if (scenario.protocol->event_driven && parties > limits::event_driven_parties) {
    throw InputError(
        place,
        fmt::format("{} parties are past the limit of {} for an event-driven protocol",
                    format_thousands(parties), format_thousands(limits::event_driven_parties)),
        "Use fewer");
  }
  if (parties <= limits::simgrid_parties || scenario.network.model == NetworkModel::lockstep)
    return;
  throw InputError(
      place,
      fmt::format("{} parties are past the limit of {} actors that SimGrid can hold",
                  format_thousands(parties), format_thousands(limits::simgrid_parties)),
      fmt::format("Use --model lockstep, which runs up to {}", format_thousands(limits::parties)));
}

PartySet read_parties(const Node& node, const Scenario& scenario) {
  return notation::PartyNames(scenario.parameters.parties, scenario.groups).read(node);
}

std::vector<Value> inputs_of(const Scenario& scenario) {
  std::vector<Value> inputs(scenario.parameters.parties, scenario.inputs.others);
  if (scenario.inputs.random) {
    Random random(scenario.seed, "inputs");
    for (Value& input : inputs) input = random.below(2);
  }
  for (const auto& [value, holders] : scenario.inputs.listed) {
    for (const PartyId party : holders) inputs.at(party) = value;
  }
  return inputs;
}

std::string_view name_of(NetworkModel model) {
  return notation::model_names[static_cast<int>(model)];
}

std::string_view name_of(Delays delays) {
  return notation::delays_names[static_cast<int>(delays)];
}

std::string_view name_of(Signatures signatures) {
  return notation::signatures_names[static_cast<int>(signatures)];
}

}  // namespace sleepysim
