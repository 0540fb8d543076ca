// The document of `list --json`.
#pragma once

#include "support/json.hpp"

namespace sleepysim {

Json catalogue_to_json();

}  // namespace sleepysim
