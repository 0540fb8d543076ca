// What `table` prints.
#pragma once

#include <string>
#include <vector>

#include "studies/table/table.hpp"

namespace sleepysim {

/// A sentence for each measurement that goes against this project's own claims.
std::vector<std::string> describe_failures(const MeasuredRow& row);
std::vector<std::string> describe_failures(const MeasuredTables& tables);

std::string summarize_tables(const MeasuredTables& tables);

}  // namespace sleepysim
