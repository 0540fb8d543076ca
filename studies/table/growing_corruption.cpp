#include "studies/table/growing_corruption.hpp"

namespace sleepysim {
namespace {

// A slow good case is the easiest thing to find, and would hide a wrong decision.
SearchEvidence gravest_attack(const Scenario& target, SearchOptions options) {
  SearchResult found = find_attack(target, options);
  SearchEvidence evidence{found.coverage.executions, std::move(found.witness)};
  if (!evidence.witness) return evidence;
  const std::string& property = evidence.witness->property;
  if (property == "agreement" || property == "validity") return evidence;
  options.goal = Goal::safety;
  found = find_attack(target, options);
  evidence.executions += found.coverage.executions;
  if (found.witness) evidence.witness = std::move(found.witness);
  return evidence;
}

}  // namespace

CorruptionRow measure_growing_corruption(const TableClaim& claim, std::uint64_t seed,
                                         SearchOptions options) {
  Scenario target = default_scenario(*find_protocol(claim.protocol), default_parties);
  target.seed = seed;
  options.grow = true;
  CorruptionRow row{.claim = claim};
  options.model = {claim.participation, CorruptionModel::evolving_keys};
  row.evolving_keys = gravest_attack(target, options);
  options.model.corruption = CorruptionModel::kept_keys;
  row.kept_keys = gravest_attack(target, options);
  return row;
}

}  // namespace sleepysim
