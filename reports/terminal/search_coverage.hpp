// What a search that found nothing has covered, and what it has not tried.
#pragma once

#include <string>
#include <vector>

#include "studies/search/search.hpp"

namespace sleepysim {

/// The share of the executions in which each thing happened.
std::string coverage_table(const Coverage& coverage, const SearchScope& scope);
/// A phrase for each thing that no execution had.
std::vector<std::string> not_tried(const Coverage& coverage, const SearchScope& scope);
/// The kinds of which no corrupt party sent a valid message.
std::vector<std::string> kinds_never_sent(const Coverage& coverage);

}  // namespace sleepysim
