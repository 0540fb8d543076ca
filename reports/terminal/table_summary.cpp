#include "reports/terminal/table_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "reports/terminal/lower_bound_summary.hpp"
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

TableCells evidence_cells(const MeasuredRow& row) {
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

std::string proof_cell(const MeasuredRow& row) {
  if (!row.proof) return "-";
  return row.proof_holds() ? fmt::format("{:.2f}", row.proof->rho.approximate()) : "FAILS";
}

std::string threshold_cell(const MeasuredRow& row) {
  if (!row.impossible_above()) return "open";
  return row.is_tight() ? fmt::format("{:.4f} tight", *row.impossible_above()) : "-";
}

/// Table 2 claims no impossibility, and so has three columns fewer.
std::string table_text(const std::vector<MeasuredRow>& rows, bool with_bounds) {
  TextTable table(with_bounds
                      ? TableCells{"", "T", "model", "achievable", "impossible", "| protocol", "T",
                                   "intact", "broken", "proof", "Delta", "threshold"}
                      : TableCells{"", "T", "model", "resilience", "| protocol", "T", "intact",
                                   "broken", "Delta"});
  std::string notes;
  for (const MeasuredRow& row : rows) {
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

std::string attack_cell(const SearchEvidence& evidence) {
  if (!evidence.witness) return "none in " + format_thousands(evidence.executions);
  const std::string& property = evidence.witness->property;
  return fmt::format("breaks {}, {} parties",
                     property == "good_case_latency" ? "latency" : property,
                     evidence.witness->scenario.parameters.parties);
}

std::string corruption_table_text(const std::vector<CorruptionRow>& rows) {
  TextTable table({"", "T", "model", "protocol", "| evolving keys", "kept keys"});
  for (const auto& [claim, evolving, kept] : rows) {
    TableCells cells = claim_cells(claim);
    cells.back() = claim.protocol;
    cells.insert(cells.end(), {"| " + attack_cell(evolving), attack_cell(kept)});
    table.add(std::move(cells));
  }
  return table.text(2) + "\n" +
         wrapped(
             "The paper corrupts parties before round 0 only, so an attack here is no fault of its "
             "results. \"None\" counts the executions searched, and is evidence, not proof. "
             "`search --corruption evolving` or `kept` shows each attack.",
             2);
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

std::string row_failure_in_words(RowFailure failure, const MeasuredRow& row) {
  const ProtocolEvidence& evidence = row.evidence;
  switch (failure) {
    case RowFailure::broken: {
      const BrokenRun& broken = evidence.broken_under.value();
      return fmt::format("broken at its own resilience with {} parties, by {}. {}", broken.parties,
                         broken.by, broken.story);
    }
    case RowFailure::no_latency: return "no run was a good case, so no latency was measured.";
    case RowFailure::other_latency:
      return fmt::format("its good case took {} rounds, where the row has {}.",
                         evidence.trials.latency.value(),
                         row.claim.our_rounds.value_or(row.claim.rounds));
    case RowFailure::delta_check: return "the Delta check fails; `delta-check` shows where.";
    case RowFailure::proof: break;
  }
  return "the lower bound's proof does not hold. " + conclusion_of(row.proof.value());
}

}  // namespace

std::vector<std::string> describe_failures(const MeasuredRow& row) {
  std::vector<std::string> sentences;
  for (const RowFailure failure : row.failures()) {
    sentences.push_back(fmt::format("{} under {} participation: {}", row.protocol->name,
                                    name_of(row.claim.participation),
                                    row_failure_in_words(failure, row)));
  }
  return sentences;
}

std::vector<std::string> describe_failures(const MeasuredTables& tables) {
  std::vector<std::string> sentences;
  for (const std::vector<MeasuredRow>* rows : {&tables.first, &tables.second}) {
    for (const MeasuredRow& row : *rows) add_warnings(sentences, describe_failures(row));
  }
  if (!tables.ba2_violation)
    sentences.emplace_back("ba2 was not broken by the execution in docs/research/errata.md.");
  return sentences;
}

std::string summarize_tables(const MeasuredTables& tables) {
  std::string text =
      "Table 1: the paper's results | measured now\n" + table_text(tables.first, true);
  if (tables.ba2_violation) {
    text += wrapped("The paper's ba2 broke with 1 corrupt party of 5 and nobody asleep. " +
                        *tables.ba2_violation,
                    2);
  }
  text += "\nTable 1, if parties are corrupted during the run | attacks found now\n" +
          corruption_table_text(tables.corruption);
  text += "\nTable 2: earlier protocols, as the paper lists them | measured now\n" +
          table_text(tables.second, false) +
          wrapped("Most of these are our reconstructions, not the published protocols.", 2) + "\n" +
          table_legend(tables) + "\n";
  const std::vector<std::string> failures = describe_failures(tables);
  for (const std::string& failure : failures) text += wrapped("FAILS: " + failure);
  return failures.empty() ? text + "No measurement goes against the corrected tables.\n" : text;
}

}  // namespace sleepysim
