// The document of `table --json`.
#pragma once

#include "studies/table/table.hpp"
#include "support/json.hpp"

namespace sleepysim {

Json tables_to_json(const MeasuredTables& tables);

}  // namespace sleepysim
