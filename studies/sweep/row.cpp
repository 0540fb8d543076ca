#include "studies/sweep/row.hpp"

#include <fmt/format.h>

#include "runner/claims.hpp"
#include "runner/run.hpp"
#include "runner/scenario/properties.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "sim/network/gossip_statistics.hpp"
#include "sim/network/nanoseconds.hpp"
#include "support/csv.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

std::string note_of(const Outcome& outcome) {
  const Verdicts& verdicts = outcome.verdicts;
  const std::shared_ptr<const ChainRecord>& chain = outcome.record.chain;
  std::vector<std::string> parts;
  if (verdicts.corruption_model.violated())
    parts.push_back(std::string(beyond_claim_note) + ": " + verdicts.corruption_model.story);
  if (const Verdict* failure = verdicts.failure()) {
    parts.push_back(failure->story);
  } else if (chain ? chain->confirmed == 0 : verdicts.deciders == 0) {
    parts.push_back(std::string(nobody_decided_note) + (chain ? " on any block" : ""));
  }
  return join(parts, " ");
}

void add_verdict_cells(const Verdicts& verdicts, RowCells& cells) {
  cells["status"] = verdicts.failure() != nullptr ? "violated" : "ok";
  cells["bounded"] = fmt::format("{}", !verdicts.boundedness.violated());
  cells["synchronous"] = fmt::format("{}", !verdicts.synchrony.violated());
  cells["within_claims"] = fmt::format("{}", broken_assumptions(verdicts).empty());
  cells["participation"] = name_of(verdicts.participation);
  cells["good_case"] = fmt::format("{}", verdicts.good_case);
  for (const NamedProperty& property : named_properties) {
    cells[property.name] = name_of((verdicts.*property.verdict).status);
  }
  for (const auto& [name, verdict] : verdicts.further)
    cells[column_of_property(name)] = name_of(verdict.status);
}

void add_decision_time_cells(const Outcome& outcome, RowCells& cells) {
  const DecisionTimes times = decision_times(outcome.record);
  const auto add = [&](const std::string& share, const std::optional<Time>& time) {
    if (!time) return;
    if (outcome.scenario.network.on_platform()) {
      cells[share + "_seconds"] = fmt::format("{}", seconds_of(*time));
    } else {
      cells[share + "_ticks"] = std::to_string(*time);
    }
  };
  add("half", times.half);
  add("p90", times.most);
  add("all", times.all);
}

void add_chain_cells(const Outcome& outcome, RowCells& cells) {
  const ChainRecord& chain = *outcome.record.chain;
  const ChainStatistics statistics = statistics_of_chain(outcome.record);
  cells["slots_begun"] = std::to_string(chain.slots);
  cells["confirmed"] = std::to_string(chain.confirmed);
  cells["empty_blocks"] = std::to_string(std::ssize(chain.log) - statistics.full_blocks);
  cells["reorgs"] = std::to_string(chain.reorgs.size());
  cells["transactions_submitted"] = std::to_string(statistics.submitted);
  cells["transactions_confirmed"] = std::to_string(statistics.confirmed_transactions);

  const auto add = [&](const char* what, const std::optional<Waits>& waits, std::int64_t count,
                       const char* unit, double length) {
    if (statistics.duration > 0) {
      const double per_time = static_cast<double>(count) / static_cast<double>(statistics.duration);
      cells[fmt::format("{}s_per_{}", what, unit)] = fmt::format("{}", per_time * length);
    }
    if (!waits) return;
    for (const auto& [statistic, wait] :
         {std::pair{"", waits->mean}, {"p50_", waits->p50}, {"p99_", waits->p99}}) {
      cells[fmt::format("{}_latency_{}{}s", what, statistic, unit)] =
          fmt::format("{}", wait / length);
    }
  };
  const auto add_in = [&](const char* unit, double length) {
    add("block", statistics.block_latency, statistics.full_blocks, unit, length);
    add("transaction", statistics.transaction_latency, statistics.confirmed_transactions, unit,
        length);
  };
  add_in("round", static_cast<double>(outcome.record.delta));
  if (outcome.scenario.network.on_platform()) add_in("second", 1e9);
}

void add_gossip_cells(const GossipStatistics& gossip, RowCells& cells) {
  cells["mean_hops"] = fmt::format("{}", gossip.mean_hops);
  cells["most_hops"] = std::to_string(gossip.most_hops);
  cells["duplicates"] = std::to_string(gossip.duplicates);
  cells["cut_off_parties"] = std::to_string(gossip.cut_off ? gossip.cut_off->parties.size() : 0);
  if (!gossip.largest) return;
  const auto& [half, most, all] = gossip.largest->reach;
  for (const auto& [share, time] : {std::pair{"half", half}, {"p90", most}, {"all", all}}) {
    if (time < lost / 2)
      cells[fmt::format("reach_{}_seconds", share)] = fmt::format("{}", seconds_of(time));
  }
}

void add_time_cells(const Outcome& outcome, RowCells& cells) {
  const auto& latency = outcome.verdicts.latency;
  const auto seconds = [](Time time) { return fmt::format("{}", seconds_of(time)); };
  if (latency) cells["latency_rounds"] = std::to_string(latency->rounds);
  if (outcome.scenario.network.on_platform()) {
    if (const auto delta = delta_of(outcome)) cells["delta_seconds"] = seconds(*delta);
    if (latency) cells["latency_seconds"] = seconds(latency->time);
  } else if (outcome.scenario.network.model == NetworkModel::bounded) {
    cells["delta_ticks"] = std::to_string(outcome.record.delta);
    if (latency) cells["latency_ticks"] = std::to_string(latency->time);
  }
}

RowCells cells_of(const Outcome& outcome) {
  const Record& record = outcome.record;
  RowCells cells;
  add_verdict_cells(outcome.verdicts, cells);
  cells["note"] = note_of(outcome);
  add_time_cells(outcome, cells);
  if (record.chain) {
    add_chain_cells(outcome, cells);
  } else {
    add_decision_time_cells(outcome, cells);
  }
  if (record.gossip) add_gossip_cells(*record.gossip, cells);
  cells["corrupt"] = std::to_string(record.corrupt.size());
  cells["rounds"] = std::to_string(record.rounds.size());
  const Traffic traffic = traffic_of(record);
  cells["deliveries"] = std::to_string(traffic.deliveries);
  cells["bytes"] = std::to_string(traffic.bytes);
  if (const auto& latency = outcome.verdicts.latency) {
    cells["bytes_to_decision"] = std::to_string(traffic_before(record, latency->rounds).bytes);
  }
  cells["extra_wakes"] = std::to_string(outcome.extra_wakes);
  return cells;
}

}  // namespace

std::string stamp_of(const Grid& grid) {
  return fmt::format("v{}-n{}-{:016x}", format_version::sweep, grid.runs(), grid.digest());
}

std::optional<Stamp> parse_stamp(std::string_view cell) {
  const auto parts = split(cell, '-');
  const auto version = cell.starts_with('v') ? parse_integer(parts[0].substr(1)) : std::nullopt;
  if (!version) return std::nullopt;
  if (*version > format_version::sweep) return Stamp{*version};
  if (parts.size() != 3 || !parts[1].starts_with('n') || parts[2].size() != 16) return std::nullopt;
  const RunId runs = parse_integer(parts[1].substr(1)).value_or(0);
  if (runs < 1 || runs > most_runs) return std::nullopt;
  return Stamp{*version, runs};
}

RowMaker::RowMaker(const Grid& grid)
    : grid_(grid), stamp_(stamp_of(grid)), columns_after_axes_(grid.columns().names()) {
  for (const Axis& axis : grid.axes()) std::erase(columns_after_axes_, axis.key);
}

std::string RowMaker::header() const {
  std::vector<std::string> names{"run"};
  for (const Axis& axis : grid_.axes()) names.push_back(axis.key);
  names.insert(names.end(), columns_after_axes_.begin(), columns_after_axes_.end());
  return csv_row(names);
}

const Scenario& RowMaker::scenario_for(RunId run) {
  if (grid_.point_of(run) != point_) {
    scenario_ = grid_.scenario(grid_.point_of(run));
    // The grid has already told of the settings.
    scenario_.given.clear();
    point_ = grid_.point_of(run);
  }
  scenario_.seed = grid_.seed(run);
  return scenario_;
}

std::string RowMaker::row(RunId run, RowCells cells) {
  const Scenario& scenario = scenario_for(run);
  cells["repeat"] = std::to_string(run % grid_.repeats());
  cells["seed"] = std::to_string(scenario.seed);
  cells["protocol"] = scenario.protocol->name;
  cells["parties"] = std::to_string(scenario.parameters.parties);
  cells["rho"] = fmt::format("{:.6g}", scenario.parameters.rho.approximate());
  cells["network.model"] = name_of(scenario.network.model);
  cells["grid"] = stamp_;
  std::vector<std::string> line = grid_.labels(point_);
  line.insert(line.begin(), std::to_string(run));
  for (const std::string& column : columns_after_axes_) line.push_back(cells[column]);
  return csv_row(line);
}

FinishedRun RowMaker::run(RunId run) {
  try {
    Outcome outcome = run_scenario(scenario_for(run), {.lenient = true});
    FinishedRun finished{row(run, cells_of(outcome)), std::move(outcome.warnings)};
    // No cell tells how the run left the protocol's model.
    add_warnings(finished.warnings, outcome.verdicts.misfits());
    return finished;
  } catch (const ProtocolFault& fault) {
    return {failed(run, std::string("error in the protocol: ") + fault.what())};
  } catch (const ForbiddenMove& move) {
    return {failed(run, std::string("error in the adversary: ") + move.what())};
  } catch (const std::bad_alloc&) {
    return {failed(run, "out of memory")};
  } catch (const std::exception& error) {
    return {failed(run, error.what())};
  }
}

std::string RowMaker::failed(RunId run, const std::string& reason) {
  return row(run, {{"status", "failed"}, {"note", reason}});
}

}  // namespace sleepysim::sweep
