#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "adversaries/assemble.hpp"
#include "cli/command.hpp"
#include "platforms/platform.hpp"
#include "reports/terminal/text_table.hpp"
#include "support/format_version.hpp"

namespace sleepysim {

namespace {

struct ListSection {
  std::string key;
  std::string title;
  std::vector<CatalogueEntry> entries;
};

std::vector<ListSection> sections_after_protocols() {
  std::vector<CatalogueEntry> platforms;
  for (const auto& [name, summary] : list_platforms()) platforms.push_back({name, summary});
  return {{"strategies", "Strategies (adversary.strategy)", list_strategies()},
          {"schedules", "Schedules (adversary.participation)", list_schedules()},
          {"platforms", "Platforms (network.platform)", platforms}};
}

std::string listing_text() {
  TextTable protocols({"Protocols", "problem", "rounds", "rho", "participation", "from"});
  for (const ProtocolInfo* info : registered_protocols()) {
    protocols.add({"  " + info->name, std::string(name_of(info->problem)),
                   info->latency_for ? "varies" : std::to_string(info->latency),
                   fmt::format("{:.3f}", info->resilience.approximate()),
                   std::string(name_of(info->participation)),
                   (info->unsafe.empty() ? "" : "UNSAFE. ") +
                       (info->provenance.empty() ? info->summary : info->provenance)});
  }
  std::string text = protocols.text();
  for (const ListSection& section : sections_after_protocols()) {
    TextTable table;
    for (const auto& [name, summary] : section.entries) table.add({name, summary});
    text += "\n" + section.title + "\n" + table.text(2);
  }
  return text;
}

Json listed_protocol(const ProtocolInfo& info) {
  return {{"name", info.name},
          {"summary", info.summary},
          {"problem", name_of(info.problem)},
          {"participation", name_of(info.participation)},
          {"resilience", info.resilience.text()},
          {"latency", info.latency_for ? Json() : Json(info.latency)},
          {"provenance", info.provenance},
          {"unsafe", info.unsafe.empty() ? Json() : Json(info.unsafe)},
          {"has_literal_reading", info.has_literal_reading}};
}

Json listing_json() {
  Json listing = {{"version", format_version::result}};
  for (const ProtocolInfo* info : registered_protocols()) {
    listing["protocols"].push_back(listed_protocol(*info));
  }
  for (const ListSection& section : sections_after_protocols()) {
    for (const auto& [name, summary] : section.entries) {
      listing[section.key].push_back({{"name", name}, {"summary", summary}});
    }
  }
  return listing;
}

const RegisterCommand list_registration({
    .name = "list",
    .summary = "List the protocols, strategies, schedules and platforms",
    .run = [](const Arguments&) { return Output{.text = listing_text(), .json = listing_json}; },
});

}  // namespace

}  // namespace sleepysim
