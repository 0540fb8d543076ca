#include "reports/json/table_json.hpp"

#include <nlohmann/json.hpp>

#include "reports/json/search_json.hpp"
#include "reports/terminal/lower_bound_summary.hpp"
#include "reports/terminal/table_summary.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace {

std::string_view basis_name(Basis basis) {
  switch (basis) {
    case Basis::proved: return "proved";
    case Basis::implied: return "implied";
    case Basis::cited: return "cited";
    case Basis::open: break;
  }
  return "open";
}

Json figure_to_json(const ClaimedFigure& figure) {
  if (figure.text.empty()) return nullptr;
  return {{"figure", figure.text}, {"basis", basis_name(figure.basis)}};
}

Json broken_run_to_json(const std::optional<BrokenRun>& broken) {
  if (!broken) return nullptr;
  return {{"by", broken->by}, {"parties", broken->parties}, {"story", broken->story}};
}

Json played_proof_to_json(const MeasuredRow& row) {
  if (!row.proof) return nullptr;
  return {{"bound", row.claim.bound},
          {"rho", row.proof->rho.approximate()},
          {"parties", row.proof->parties},
          {"holds", row.proof_holds()},
          {"conclusion", conclusion_of(*row.proof)}};
}

Json table_row_to_json(const MeasuredRow& row) {
  const TableClaim& claim = row.claim;
  const ProtocolEvidence& evidence = row.evidence;
  const Trials& trials = evidence.trials;
  const std::optional<double> limit = row.impossible_above();
  const auto rounds = [](std::optional<Round> count) { return count ? Json(*count) : Json(); };
  return {{"problem", name_of(claim.problem)},
          {"participation", name_of(claim.participation)},
          {"paper",
           {{"rounds", claim.rounds},
            {"or_more", claim.or_more},
            {"achievable", figure_to_json(claim.achievable)},
            {"impossible", figure_to_json(claim.impossible)}}},
          {"differs", claim.differs},
          {"note", claim.note.empty() ? Json() : Json(claim.note)},
          {"protocol", row.protocol->name},
          {"provenance", row.protocol->provenance},
          {"latency",
           {{"rounds", rounds(trials.latency)},
            {"with_sleepers", rounds(trials.latency_with_sleepers)},
            {"good_cases", trials.good_cases}}},
          {"under",
           {{"rho", row.protocol->resilience.approximate()},
            {"runs", trials.runs},
            {"searched", evidence.searched},
            {"highest_corrupt_share", trials.highest_corrupt_share},
            {"violation", broken_run_to_json(evidence.broken_under)}}},
          {"over",
           {{"rho", evidence.rho_over.approximate()},
            {"violation", broken_run_to_json(evidence.broken_over)}}},
          {"proof", played_proof_to_json(row)},
          {"delta_check", evidence.delta_holds ? "holds" : "violated"},
          {"verdict", row.failures().empty() ? "holds" : "violated"},
          {"impossible_above", limit ? Json(*limit) : Json()},
          {"tight", row.is_tight()}};
}

Json search_evidence_to_json(const SearchEvidence& evidence) {
  return {{"verdict", evidence.witness ? "violated" : "holds"},
          {"executions", evidence.executions},
          {"witness", evidence.witness ? witness_to_json(*evidence.witness) : Json()}};
}

Json corruption_row_to_json(const CorruptionRow& row) {
  return {{"problem", name_of(row.claim.problem)},
          {"participation", name_of(row.claim.participation)},
          {"rounds", row.claim.rounds},
          {"protocol", row.claim.protocol},
          {"evolving", search_evidence_to_json(row.evolving_keys)},
          {"kept", search_evidence_to_json(row.kept_keys)}};
}

}  // namespace

Json tables_to_json(const MeasuredTables& tables) {
  Json json{{"version", format_version::result},
            {"verdict", name_of(tables.verdict())},
            {"failures", describe_failures(tables)},
            {"ba2_violation", tables.ba2_violation ? Json(*tables.ba2_violation) : Json()},
            {"table1", Json::array()},
            {"table2", Json::array()},
            {"corruption", Json::array()}};
  for (const MeasuredRow& row : tables.first) json["table1"].push_back(table_row_to_json(row));
  for (const MeasuredRow& row : tables.second) json["table2"].push_back(table_row_to_json(row));
  for (const CorruptionRow& row : tables.corruption)
    json["corruption"].push_back(corruption_row_to_json(row));
  return json;
}

}  // namespace sleepysim
