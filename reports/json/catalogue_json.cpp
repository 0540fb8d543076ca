#include "reports/json/catalogue_json.hpp"

#include <exception>
#include <nlohmann/json.hpp>

#include "runner/catalogue.hpp"
#include "runner/scenario/scenario.hpp"
#include "sim/model/options.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace {

/// A broadcast that makes blocks of its own is not repeated, and only its constructor says so.
bool takes_period(const ProtocolInfo& info) {
  if (!is_broadcast(info.problem)) return false;
  try {
    return !Instance(info, {.parties = default_parties, .rho = info.resilience}).chain();
  } catch (const std::exception&) {
    // Whoever runs the protocol is told what is wrong with it.
    return true;
  }
}

Json listed_options(const ProtocolInfo& info) {
  std::vector<ProtocolOption> options = info.options;
  if (takes_period(info)) options.push_back(period_option());
  Json list = Json::array();
  for (const auto& [name, by_default, summary] : options)
    list.push_back({{"name", name}, {"default", by_default}, {"summary", summary}});
  return list;
}

Json listed_protocol(const ProtocolInfo& info) {
  return {{"name", info.name},
          {"summary", info.summary},
          {"problem", name_of(info.problem)},
          {"participation", name_of(info.participation)},
          {"corruption", name_of(info.corruption)},
          {"resilience", info.resilience.text()},
          {"latency", info.latency_for ? Json() : Json(info.latency)},
          {"provenance", info.provenance},
          {"unsafe", info.unsafe.empty() ? Json() : Json(info.unsafe)},
          {"has_literal_reading", info.has_literal_reading},
          {"synchrony", name_of(info.synchrony)},
          {"event_driven", info.event_driven},
          {"options", listed_options(info)}};
}

}  // namespace

Json catalogue_to_json() {
  Json listing = {{"version", format_version::result}};
  for (const ProtocolInfo* info : registered_protocols()) {
    listing["protocols"].push_back(listed_protocol(*info));
  }
  for (const CatalogueSection& section : catalogue_sections()) {
    for (const auto& [name, summary] : section.entries) {
      listing[section.key].push_back({{"name", name}, {"summary", summary}});
    }
  }
  // Whatever `adversary.strategy` takes is under "strategies".
  for (const char* key : {"adaptive_strategies", "chain_attacks"}) {
    for (const Json& strategy : Json(listing[key])) listing["strategies"].push_back(strategy);
  }
  return listing;
}

}  // namespace sleepysim
