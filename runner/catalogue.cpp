#include "runner/catalogue.hpp"

#include "platforms/platform.hpp"

namespace sleepysim {

std::vector<CatalogueSection> catalogue_sections() {
  std::vector<CatalogueEntry> platforms;
  for (const auto& [name, summary] : list_platforms()) platforms.push_back({name, summary});
  return {{"strategies", "Strategies (adversary.strategy)", list_strategies()},
          {"adaptive_strategies",
           "Adaptive strategies, which corrupt during the run (adversary.strategy)",
           list_adaptive_strategies()},
          {"chain_attacks", "Attacks on chains (adversary.strategy)", list_chain_attacks()},
          {"schedules", "Schedules (adversary.participation)", list_schedules()},
          {"platforms", "Platforms (network.platform)", platforms}};
}

}  // namespace sleepysim
