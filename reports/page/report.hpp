// A command's result as one page that works offline. See docs/reference/reports.md.
#pragma once

#include <string>
#include <string_view>

#include "support/json.hpp"

namespace sleepysim {

/// The whole HTML page. `data` is the command's JSON; for `run` it is `run_report_data`.
std::string render_report(std::string_view command, const Json& data);

}  // namespace sleepysim
