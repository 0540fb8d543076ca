// The document of `run --json`, as docs/reference/results.md describes it.
#pragma once

#include <string>

#include "runner/run.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// `explanation` is that of `--explain`, if any.
Json result_to_json(const Outcome& outcome, const std::string& explanation = "");

}  // namespace sleepysim
