#include "studies/sweep/run_warnings.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

// Neither a row nor printable text holds a control character.
constexpr char warning_separator = '\x1f';
// Every run may word its warning differently.
constexpr std::size_t most_warnings_kept = 10'000;

}  // namespace

std::string RunWarnings::pack(const FinishedRun& run) const {
  std::string line = run.row.substr(0, run.row.size() - 1);
  for (const std::string& warning : run.warnings) {
    if (std::ranges::count(grid_.warnings(), warning) == 0)
      line += warning_separator + printable(warning);
  }
  return line + '\n';
}

std::string RunWarnings::unpack(std::string_view line) {
  const auto parts = split(line.substr(0, line.size() - 1), warning_separator);
  const RunId run = parse_integer(line.substr(0, line.find(','))).value_or(0);
  for (std::size_t at = 1; at < parts.size(); ++at) {
    const std::string warning(parts[at]);
    if (seen_.size() == most_warnings_kept && !seen_.contains(warning)) continue;
    Occurrences& known = seen_.try_emplace(warning, Occurrences{run}).first->second;
    known.first = std::min(known.first, run);
    ++known.count;
  }
  return std::string(parts.front()) + '\n';
}

std::vector<std::string> RunWarnings::sentences() const {
  std::vector<std::pair<std::string, Occurrences>> found(seen_.begin(), seen_.end());
  std::ranges::stable_sort(found, {}, [](const auto& entry) { return entry.second.first; });
  std::vector<std::string> told = grid_.warnings();
  for (std::size_t at = 0; at < std::min(found.size(), most_warnings); ++at) {
    const auto& [warning, seen] = found[at];
    told.push_back(seen.count == 1
                       ? fmt::format("in run {}: {}", seen.first, warning)
                       : fmt::format("in {}, from run {}: {}", format_count(seen.count, "run"),
                                     seen.first, warning));
  }
  if (found.size() > most_warnings)
    told.emplace_back("later runs have more warnings; `run` gives all those of one row");
  return told;
}

}  // namespace sleepysim::sweep
