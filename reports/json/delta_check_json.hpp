// The documents of `delta-check --json`, without and with `--shrink`.
#pragma once

#include "studies/delta/delta_check.hpp"
#include "studies/delta/shortfall.hpp"
#include "support/json.hpp"

namespace sleepysim {

Json delta_check_to_json(const DeltaCheck& check);
Json shortfall_to_json(const Shortfall& shortfall);

}  // namespace sleepysim
