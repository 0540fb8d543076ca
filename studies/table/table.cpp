#include "studies/table/table.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "studies/delta/delta_check.hpp"
#include "studies/search/search.hpp"

namespace sleepysim {
namespace {

constexpr int table_delta_parties = 12;

/// scenarios/ba2-one-traitor.yaml, which an installed program may not have at hand.
constexpr const char* one_traitor_scenario = R"(
protocol: ba2
parties: 5
inputs: {1: 1-2, 0: 3-4}
network: {model: lockstep}
adversary:
  corrupt: 0
  personas:
    - {parties: 0, input: 1, to: {1-: []}}
    - {parties: 0, input: 0, to: {0: 0, 1: [0, 2-4]}}
)";

std::optional<std::string> violation_of_ba2() {
  const Outcome outcome = run_scenario(read_scenario(parse_yaml(one_traitor_scenario, ""), {}));
  const Verdicts& verdicts = outcome.verdicts;
  if (!verdicts.agreement.violated() || verdicts.boundedness.violated()) return {};
  return verdicts.agreement.story;
}

Rho next_hundredth(Rho rho) {
  int hundredths = 1;
  while (hundredths < 100 && Rho(hundredths, 100) <= rho) ++hundredths;
  return {hundredths, 100};
}

std::optional<BrokenRun> broken_by_search(const SearchResult& found) {
  if (!found.witness) return {};
  return BrokenRun{.by = "search",
                   .parties = found.witness->scenario.parameters.parties,
                   .story = found.witness->violation};
}

ProtocolEvidence gather_evidence(const ProtocolInfo& protocol, const TableOptions& options) {
  const TableEffort& effort = options.effort;
  const SearchOptions search{.executions = effort.searched, .jobs = options.jobs, .grow = true};
  Scenario scenario = default_scenario(protocol, table_delta_parties);
  scenario.seed = options.seed;

  ProtocolEvidence evidence;
  evidence.trials = run_trials({.base = scenario, .runs = effort.trials});
  const SearchResult found = find_attack(scenario, search);
  evidence.searched = found.coverage.executions;
  evidence.broken_under = evidence.trials.broken ? evidence.trials.broken : broken_by_search(found);
  evidence.delta_holds =
      check_delta_family(scenario, {.scenarios = effort.delta_scenarios}).holds();

  scenario.parameters.rho = evidence.rho_over = next_hundredth(protocol.resilience);
  evidence.broken_over =
      run_trials({.base = scenario, .runs = effort.trials, .stop_at_violation = true}).broken;
  if (!evidence.broken_over) evidence.broken_over = broken_by_search(find_attack(scenario, search));
  return evidence;
}

const lower_bounds::Bound& bound_of(const TableClaim& claim) {
  return *std::ranges::find(lower_bounds::all_bounds(), claim.bound, &lower_bounds::Bound::name);
}

void add_proof(MeasuredRow& row, std::uint64_t seed) {
  const lower_bounds::Bound& bound = bound_of(row.claim);
  Scenario base = default_scenario(*row.protocol, 1);
  base.parameters.rho = bound.just_above;
  base.network.model = NetworkModel::lockstep;
  base.seed = seed;
  const LowerBoundResult& result = row.proof.emplace(run_lower_bound(bound, base));
  ProtocolEvidence& evidence = row.evidence;
  if (row.proof_holds() && !evidence.broken_over && bound.just_above == evidence.rho_over) {
    evidence.broken_over = {"lower-bound", result.parties, result.violation->story};
  }
}

std::vector<CorruptionRow> measure_corruption_rows(const TableOptions& options) {
  std::vector<CorruptionRow> rows;
  std::set<std::pair<std::string, Participation>> measured;
  for (const TableClaim& claim : table_one_claims()) {
    if (!measured.emplace(claim.protocol, claim.participation).second) continue;
    if (options.progress) options.progress(claim.protocol + " under growing corruption");
    rows.push_back(measure_growing_corruption(
        claim, options.seed, {.executions = options.effort.searched, .jobs = options.jobs}));
  }
  return rows;
}

}  // namespace

std::optional<double> MeasuredRow::impossible_above() const {
  if (!claim.bound.empty()) return bound_of(claim).threshold;
  const std::optional<Rho> cited = Rho::parse(claim.impossible.text);
  return cited ? std::optional(cited->approximate()) : std::nullopt;
}

bool MeasuredRow::is_tight() const {
  return impossible_above() == protocol->resilience.approximate() && failures().empty();
}

std::vector<RowFailure> MeasuredRow::failures() const {
  std::vector<RowFailure> failures;
  const std::optional<Round> latency = evidence.trials.latency;
  if (evidence.broken_under) failures.push_back(RowFailure::broken);
  if (!latency) failures.push_back(RowFailure::no_latency);
  if (latency && !claim.allows(*latency)) failures.push_back(RowFailure::other_latency);
  if (!evidence.delta_holds) failures.push_back(RowFailure::delta_check);
  if (proof && !proof_holds()) failures.push_back(RowFailure::proof);
  return failures;
}

StudyVerdict MeasuredTables::verdict() const {
  const auto holds = [](const MeasuredRow& row) { return row.failures().empty(); };
  return ba2_violation && std::ranges::all_of(first, holds) && std::ranges::all_of(second, holds)
             ? StudyVerdict::holds
             : StudyVerdict::violated;
}

std::vector<MeasuredRow> measure_rows(const std::vector<TableClaim>& claims,
                                      const TableOptions& options) {
  std::map<std::pair<std::string, Participation>, ProtocolEvidence> gathered;
  std::vector<MeasuredRow> rows;
  for (const TableClaim& claim : claims) {
    const ProtocolInfo* protocol = find_protocol(claim.protocol);
    const auto [entry, is_new] = gathered.try_emplace({claim.protocol, claim.participation});
    if (is_new) {
      if (options.progress) options.progress(claim.protocol);
      // The adversaries keep to the model that the protocol claims, so it claims the row's.
      ProtocolInfo in_model = *protocol;
      in_model.participation = claim.participation;
      entry->second = gather_evidence(in_model, options);
    }
    rows.push_back({.claim = claim, .protocol = protocol, .evidence = entry->second});
    if (!claim.bound.empty()) add_proof(rows.back(), options.seed);
  }
  return rows;
}

MeasuredTables measure_tables(const TableOptions& options) {
  // Measured together, since some protocols stand in both.
  std::vector<TableClaim> claims = table_one_claims();
  claims.insert(claims.end(), table_two_claims().begin(), table_two_claims().end());
  const std::vector<MeasuredRow> rows = measure_rows(claims, options);
  const auto border = rows.begin() + std::ssize(table_one_claims());
  return {.first = {rows.begin(), border},
          .second = {border, rows.end()},
          .ba2_violation = violation_of_ba2(),
          .corruption = measure_corruption_rows(options)};
}

}  // namespace sleepysim
