// `table`: the paper's two tables, beside what is measured now.
#include <array>
#include <limits>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "reports/json/table_json.hpp"
#include "reports/terminal/table_summary.hpp"

namespace sleepysim {
namespace {

Output run_table_command(const Arguments& arguments) {
  TableOptions options{.jobs = arguments.jobs()};
  if (const auto effort = arguments.value("effort")) {
    constexpr std::array efforts{low_table_effort, normal_table_effort, high_table_effort};
    options.effort = efforts.at(effort->choice({"low", "normal", "high"}));
  }
  if (const auto seed = arguments.value("seed")) {
    options.seed = seed->integer(0, std::numeric_limits<std::int64_t>::max());
  }
  options.progress = [](const std::string& name) { Progress::report("Measuring " + name); };
  const auto tables = std::make_shared<const MeasuredTables>(measure_tables(options));
  return {.status = tables->verdict() == StudyVerdict::holds ? 0 : 1,
          .text = summarize_tables(*tables),
          .json = [tables] { return tables_to_json(*tables); }};
}

const RegisterCommand table_registration({
    .name = "table",
    .summary = "Measure every row of the paper's two tables",
    .options = {{"effort", "LEVEL", "low, normal (under a minute) or high"},
                {"seed", "N", "The seed of every random choice"},
                {"jobs", "N", "Threads for the search; by default one for each core"}},
    .run = run_table_command,
});

}  // namespace
}  // namespace sleepysim
