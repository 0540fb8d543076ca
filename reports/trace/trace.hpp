// Every event of an execution, one JSON object a line. See docs/reference/trace.md.
#pragma once

#include "runner/run.hpp"
#include "support/output_file.hpp"

namespace sleepysim {

/// Leaves `commit` to the caller.
void write_trace(const Outcome& outcome, OutputFile& file);

}  // namespace sleepysim
