// The names that a scenario can use, beside those of protocols.
#pragma once

#include <string>
#include <vector>

#include "adversaries/assemble.hpp"

namespace sleepysim {

struct CatalogueSection {
  /// As in "strategies".
  std::string key;
  std::string title;
  std::vector<CatalogueEntry> entries;
};

std::vector<CatalogueSection> catalogue_sections();

}  // namespace sleepysim
