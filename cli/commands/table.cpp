// `table`: the paper's two tables, beside what is measured now.
#include "studies/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

using TableCells = std::vector<std::string>;

std::string figure_cell(const ClaimedFigure& figure) {
  if (figure.basis == Basis::cited) return figure.text + " cited";
  return figure.basis == Basis::implied ? figure.text + " impl." : figure.text;
}

TableCells claim_cells(const TableClaim& claim) {
  return {fmt::format("{} {}", claim.differs ? "*" : " ",
                      claim.problem == Problem::broadcast ? "BB" : "BA"),
          fmt::format("{}{}", claim.rounds, claim.or_more ? "+" : ""),
          std::string(name_of(claim.participation)), figure_cell(claim.achievable)};
}

TableCells evidence_cells(const TableRow& row) {
  const ProtocolEvidence& evidence = row.evidence;
  const Trials& trials = evidence.trials;
  std::string latency = trials.latency ? std::to_string(*trials.latency) : "-";
  if (trials.latency_with_sleepers > trials.latency) {
    latency += fmt::format(" ({})", *trials.latency_with_sleepers);
  }
  return {"| " + row.protocol->name, latency,
          evidence.broken_under ? "BROKEN" : fmt::format("{:.4f}", trials.highest_corrupt_share),
          evidence.broken_over ? fmt::format("{:.2f}", evidence.rho_over.approximate()) : "-"};
}

std::string proof_cell(const TableRow& row) {
  if (!row.proof) return "-";
  return row.proof->holds ? fmt::format("{:.2f}", row.proof->rho.approximate()) : "FAILS";
}

std::string threshold_cell(const TableRow& row) {
  if (!row.impossible_above()) return "open";
  return row.is_tight() ? fmt::format("{:.4f} tight", *row.impossible_above()) : "-";
}

/// Table 2 claims no impossibility, and so has three columns fewer.
std::string table_text(const std::vector<TableRow>& rows, bool with_bounds) {
  TextTable table(with_bounds
                      ? TableCells{"", "T", "model", "achievable", "impossible", "| protocol", "T",
                                   "intact", "broken", "proof", "Delta", "threshold"}
                      : TableCells{"", "T", "model", "resilience", "| protocol", "T", "intact",
                                   "broken", "Delta"});
  std::string notes;
  for (const TableRow& row : rows) {
    TableCells cells = claim_cells(row.claim);
    if (with_bounds) cells.push_back(figure_cell(row.claim.impossible));
    std::ranges::move(evidence_cells(row), std::back_inserter(cells));
    if (with_bounds) cells.push_back(proof_cell(row));
    cells.emplace_back(row.evidence.delta_holds ? "holds" : "FAILS");
    if (with_bounds) cells.push_back(threshold_cell(row));
    table.add(std::move(cells));
    if (row.claim.note.empty()) continue;
    notes += wrapped(fmt::format("{}{}, {}: {}", row.claim.differs ? "* " : "", row.protocol->name,
                                 name_of(row.claim.participation), row.claim.note),
                     2);
  }
  return table.text(2) + "\n" + notes;
}

std::string table_legend(const MeasuredTables& tables) {
  const ProtocolEvidence& sample = tables.first.front().evidence;
  TextTable legend;
  legend.add({"*",
              "we differ from the paper: see docs/research/errata.md and "
              "docs/reference/earlier-protocols.md"});
  legend.add({"cited, impl.", "the paper takes the figure from other work, or from another row"});
  legend.add({"T", "good-case rounds; measured, the most seen (in brackets, sleepers included)"});
  legend.add({"intact", fmt::format("the highest corrupt share in {} runs without a violation; the "
                                    "search found",
                                    format_thousands(sample.trials.runs))});
  legend.add({"", fmt::format("none in {} more. That is evidence, not proof",
                              format_thousands(sample.searched))});
  legend.add(
      {"broken",
       "an attack was found at this rho, just over the protocol's resilience (-: none was)"});
  legend.add({"proof", "at this rho every step of the lower bound held, and agreement broke"});
  legend.add({"Delta", "`delta-check` on a generated family, within the row's model"});
  legend.add({"tight", "the protocol's resilience is the rho above which none can exist"});
  return legend.text(2);
}

std::string tables_text(const MeasuredTables& tables) {
  std::string text =
      "Table 1: the paper's results | measured now\n" + table_text(tables.first, true);
  if (tables.ba2_violation) {
    text += wrapped("The paper's ba2 broke with 1 corrupt party of 5 and nobody asleep. " +
                        *tables.ba2_violation,
                    2);
  }
  text += "\nTable 2: earlier protocols, as the paper lists them | measured now\n" +
          table_text(tables.second, false) +
          wrapped("Most of these are our reconstructions, not the published protocols.", 2) + "\n" +
          table_legend(tables) + "\n";
  const std::vector<std::string> failures = tables.failures();
  for (const std::string& failure : failures) text += wrapped("FAILS: " + failure);
  return failures.empty() ? text + "No measurement goes against the corrected tables.\n" : text;
}

Output run_table_command(const Arguments& arguments) {
  TableOptions options{.jobs = arguments.jobs()};
  if (const auto effort = arguments.value("effort")) {
    constexpr std::array efforts{low_table_effort, normal_table_effort, high_table_effort};
    options.effort = efforts.at(effort->choice({"low", "normal", "high"}));
  }
  if (const auto seed = arguments.value("seed")) {
    options.seed = seed->integer(0, std::numeric_limits<std::int64_t>::max());
  }
  Progress progress;
  options.progress = [&](const std::string& name) { progress.update("Measuring " + name); };
  const auto tables = std::make_shared<const MeasuredTables>(measure_tables(options));
  return {.status = tables->failures().empty() ? 0 : 1,
          .text = tables_text(*tables),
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
