#include "reports/json/catalogue_json.hpp"

#include <nlohmann/json.hpp>

#include "runner/catalogue.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace {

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
          {"has_literal_reading", info.has_literal_reading}};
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
  for (const Json& strategy : Json(listing["adaptive_strategies"]))
    listing["strategies"].push_back(strategy);
  return listing;
}

}  // namespace sleepysim
