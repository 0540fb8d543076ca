// What becomes of each setting of a scenario that a search takes as its target.
#pragma once

#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"

namespace sleepysim {

enum class SearchMode { guided, exhaustive, threshold };

/// Reads a target without the keys that name parties, so that they cannot clash with another number
/// of parties. They still count as given.
Scenario read_resized_target(const Node& document, const std::filesystem::path& directory);

/// Throws InputError for a setting that the search cannot apply and that could change its verdict.
/// Returns the warnings: of the other unused settings, and of the protocol's claims.
std::vector<std::string> check_search_settings(const Scenario& target, SearchMode mode);

}  // namespace sleepysim
