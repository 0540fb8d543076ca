#include "studies/scope.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace sleepysim {
namespace {

void refuse_if(bool is_set, const Scenario& scenario, const char* key, std::string_view user,
               const char* reason) {
  if (!is_set) return;
  throw InputError(place_of_setting(scenario, key),
                   fmt::format("{} cannot be applied: {} {}", key, user, reason),
                   "Leave it out, or give it to `run` or `sweep`");
}

}  // namespace

Place place_of_setting(const Scenario& scenario, std::string_view key) {
  const auto given = std::ranges::find(scenario.given, key, &GivenSetting::key);
  return given != scenario.given.end() ? given->place : Place{};
}

bool has_adversary(const Scenario& scenario) {
  const AdversarySpec& spec = scenario.adversary;
  return spec.corrupt.form != Corruption::Form::listed || !spec.corrupt.listed.empty() ||
         !spec.script.awake.empty() || !spec.script.shifts.empty() || !spec.script.delays.empty() ||
         !spec.corrupt_at.empty() || !spec.participation.is_null() || !spec.strategy.is_null();
}

void require_synchronous_rounds(const Scenario& scenario, std::string_view user) {
  const ProtocolInfo& protocol = *scenario.protocol;
  if (protocol.event_driven || protocol.problem == Problem::log) {
    throw InputError(
        place_of_setting(scenario, "protocol"),
        fmt::format("{} is {}, and {} takes only protocols that decide once, in rounds",
                    protocol.name, protocol.event_driven ? "event-driven" : "a chain", user),
        "Attack it with a plain `search`, or with a strategy or a script under `run`");
  }
  refuse_if(scenario.parameters.slots > 0, scenario, "slots", user,
            "tries one decision, not a chain");
  refuse_if(scenario.network.faults.gst.has_value(), scenario, "network.gst", user,
            "delivers every correct message on time");
  require_steady_network(scenario, user);
}

void require_steady_network(const Scenario& scenario, std::string_view user) {
  const FaultsSpec& faults = scenario.network.faults;
  refuse_if(!faults.partitions.empty() || !faults.links.empty(), scenario, "network.faults", user,
            "chooses the delays itself");
  refuse_if(faults.clock_skew > 0, scenario, "network.clock_skew", user,
            "keeps all clocks in step");
}

std::vector<std::string> further_property_names(const Instance& instance) {
  std::vector<std::string> names;
  if (instance.is_log()) {
    names.emplace_back("safety");
  } else if (instance.info().problem == Problem::reliable_broadcast) {
    names.emplace_back("totality");
  }
  if (instance.is_log() || instance.liveness()) names.emplace_back("liveness");
  if (instance.is_log() && instance.chain().value_or(ChainSpec{}).reorg_resilient)
    names.emplace_back("reorg_resilience");
  for (const Property& property : instance.properties()) {
    if (!property.is_assumption) names.push_back(property.name);
  }
  return names;
}

bool has_own_assumptions(const Instance& instance) {
  return std::ranges::any_of(instance.properties(), &Property::is_assumption);
}

bool breaks_own_assumption(const Verdicts& verdicts) {
  return std::ranges::any_of(verdicts.own_assumptions,
                             [](const NamedVerdict& own) { return own.verdict.violated(); });
}

}  // namespace sleepysim
