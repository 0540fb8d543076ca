// The documents of `search --json` and `threshold --json`.
#pragma once

#include "studies/search/exhaustive.hpp"
#include "studies/search/threshold.hpp"
#include "support/json.hpp"

namespace sleepysim {

Json witness_to_json(const Witness& witness);
Json search_to_json(const Scenario& target, const SearchResult& result);
Json exhaustive_search_to_json(const Scenario& target, const ExhaustiveResult& result);
Json threshold_to_json(const Scenario& target, const ThresholdResult& result);

}  // namespace sleepysim
