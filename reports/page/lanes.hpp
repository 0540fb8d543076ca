// Parties with the same history, folded into lanes. The form is `Histories` in page_data.d.ts.
#pragma once

#include <string>

#include "sim/engine/record.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// Leaves out the last rounds of an execution that would make the page too large.
Json lanes_to_json(const Record& record);

/// Bit i of hexadecimal digit d stands for party 4 d + i.
std::string party_bitmap(const PartySet& parties);

}  // namespace sleepysim
