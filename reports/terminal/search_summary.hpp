// What `search` and `threshold` print. A witness comes last, so that a command can go on to say how
// to replay it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "studies/search/exhaustive.hpp"
#include "studies/search/threshold.hpp"

namespace sleepysim {

std::string summarize_search(const Scenario& target, const SearchResult& result);
std::string summarize_exhaustive_search(const Scenario& target, const ExhaustiveResult& result);
std::string summarize_threshold(const Scenario& target, const ThresholdResult& result);

/// What a search that found nothing should not be taken to show.
std::vector<std::string> search_warnings(const SearchResult& result);
/// As in "5,860 executions in 120 ms, 48,944 a second".
std::string search_pace(std::uint64_t executions, double seconds);
/// A sentence for each of its bounds.
std::vector<std::string> describe_space(const SearchSpace& space);

}  // namespace sleepysim
