// A study's executions as scenario files, each headed by what it shows.
#pragma once

#include <filesystem>
#include <string>

#include "studies/lower_bound/lower_bound.hpp"
#include "studies/search/search.hpp"

namespace sleepysim {

std::string witness_to_yaml(const Witness& witness);

/// Where `save_executions` puts an execution, as in "DIR/bb2-g1.yaml".
std::filesystem::path execution_file(const LowerBoundResult& result, const std::string& execution,
                                     const std::filesystem::path& directory);
/// Writes each execution with its `expect`, and makes the directory if need be.
void save_executions(const LowerBoundResult& result, const std::filesystem::path& directory);

}  // namespace sleepysim
