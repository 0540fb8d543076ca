// Flaws that were planted in sound protocols without sight of the search, to measure it by. A flaw
// is named BASE-FLAW, and a scenario of that name has an attack that proves it.
#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

namespace sleepysim::planted {

struct PlantedFlaw {
  std::string name;
  /// The sound protocol.
  std::string base;
  std::filesystem::path attack;
};

/// `set` is "tuning" or "held_out". Call it from the root of the source tree.
inline std::vector<PlantedFlaw> flaws_of(const std::string& set) {
  std::vector<PlantedFlaw> flaws;
  for (const auto& file : std::filesystem::directory_iterator("tests/planted/" + set)) {
    const std::string name = file.path().stem().string();
    if (file.path().extension() == ".yaml")
      flaws.push_back({name, name.substr(0, name.find('-')), file.path()});
  }
  std::ranges::sort(flaws, {}, &PlantedFlaw::name);
  return flaws;
}

}  // namespace sleepysim::planted
