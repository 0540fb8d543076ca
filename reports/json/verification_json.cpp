#include "reports/json/verification_json.hpp"

#include <nlohmann/json.hpp>

#include "support/format_version.hpp"

namespace sleepysim {

Json verification_to_json(const std::vector<VerifiedFile>& files) {
  Json entries = Json::array();
  bool all_met = true;
  for (const auto& [file, unmet, replay, warnings] : files) {
    entries.push_back({{"file", file},
                       {"met", unmet.empty()},
                       {"unmet", unmet},
                       {"replay", replay},
                       {"warnings", warnings}});
    all_met = all_met && unmet.empty();
  }
  return {{"version", format_version::result},
          {"verdict", all_met ? "holds" : "violated"},
          {"files", entries}};
}

}  // namespace sleepysim
