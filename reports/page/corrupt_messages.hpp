// What the adversary sent in a chain or an event-driven run: `CorruptMessages` in page_data.d.ts.
#pragma once

#include "sim/engine/record.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// Of very many, it lists those that lead up to the instant `focus`.
Json corrupt_messages_to_json(const Record& record, Time focus);

}  // namespace sleepysim
