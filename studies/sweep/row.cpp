#include "studies/sweep/row.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "runner/run.hpp"
#include "runner/scenario/properties.hpp"
#include "sim/network/nanoseconds.hpp"
#include "support/csv.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

// A setting among these is left out where it is an axis.
constexpr auto fixed_columns = std::to_array<std::string_view>({"repeat",
                                                                "seed",
                                                                "protocol",
                                                                "parties",
                                                                "rho",
                                                                "network.model",
                                                                "status",
                                                                "corrupt",
                                                                "bounded",
                                                                "synchronous",
                                                                "participation",
                                                                "good_case",
                                                                "termination",
                                                                "agreement",
                                                                "validity",
                                                                "good_case_latency",
                                                                "hand_off",
                                                                "latency_rounds",
                                                                "latency_seconds",
                                                                "latency_ticks",
                                                                "delta_seconds",
                                                                "delta_ticks",
                                                                "rounds",
                                                                "deliveries",
                                                                "bytes",
                                                                "bytes_to_decision",
                                                                "extra_wakes",
                                                                "note",
                                                                "grid"});

std::string note_of(const Verdicts& verdicts) {
  std::vector<std::string> parts;
  if (verdicts.corruption_model.violated())
    parts.push_back(std::string(beyond_claim_note) + ": " + verdicts.corruption_model.story);
  if (const Verdict* failure = verdicts.failure()) {
    parts.push_back(failure->story);
  } else if (verdicts.deciders == 0) {
    parts.emplace_back(nobody_decided_note);
  }
  return join(parts, " ");
}

void add_verdict_cells(const Verdicts& verdicts, RowCells& cells) {
  const Verdict* failure = verdicts.failure();
  cells["status"] = failure != nullptr ? "violated" : "ok";
  cells["note"] = note_of(verdicts);
  cells["bounded"] = fmt::format("{}", !verdicts.boundedness.violated());
  cells["synchronous"] = fmt::format("{}", !verdicts.synchrony.violated());
  cells["participation"] = name_of(verdicts.participation);
  cells["good_case"] = fmt::format("{}", verdicts.good_case);
  for (const NamedProperty& property : named_properties) {
    cells[property.name] = name_of((verdicts.*property.verdict).status);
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
  add_time_cells(outcome, cells);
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

std::vector<std::string_view> RowMaker::columns_after_axes() const {
  std::vector<std::string_view> columns;
  for (const std::string_view column : fixed_columns) {
    if (std::ranges::count(grid_.axes(), column, &Axis::key) == 0) columns.push_back(column);
  }
  return columns;
}

std::string RowMaker::header() const {
  std::vector<std::string> names{"run"};
  for (const Axis& axis : grid_.axes()) names.push_back(axis.key);
  for (const std::string_view column : columns_after_axes()) names.emplace_back(column);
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
  for (const std::string_view column : columns_after_axes()) line.push_back(cells[column]);
  return csv_row(line);
}

FinishedRun RowMaker::run(RunId run) {
  try {
    Outcome outcome = run_scenario(scenario_for(run), {.lenient = true});
    FinishedRun finished{row(run, cells_of(outcome)), std::move(outcome.warnings)};
    // The CSV has no column for these, as it has for the bound and for synchrony.
    const Verdicts& verdicts = outcome.verdicts;
    for (const Verdict* fit : {&verdicts.participation_model, &verdicts.corruption_model}) {
      if (fit->violated()) finished.warnings.push_back(fit->story);
    }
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
