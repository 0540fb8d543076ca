#include "reports/terminal/sweep_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "reports/terminal/text_table.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

constexpr std::size_t most_points_shown = 100;

std::string sweep_figure(double number, int digits = 3) {
  if (number >= std::pow(10, digits - 1)) return fmt::format("{:.0f}", number);
  return fmt::format("{:.{}g}", number, digits);
}

std::string sweep_percentages(Interval interval) {
  return fmt::format("{:.3g}-{:.3g}%", interval.low * 100, interval.high * 100);
}

// The mean with its interval, then the percentiles.
void add_distribution_cells(const sweep::PointSummary& point, const std::string& column,
                            double scale, std::vector<std::string>& cells) {
  const auto figure = point.figures.find(column);
  if (figure == point.figures.end()) {
    cells.insert(cells.end(), 2, "-");
    return;
  }
  const Distribution& found = figure->second;
  const auto text = [&](double number) { return sweep_figure(number * scale); };
  const Interval interval = found.interval.value_or(Interval{found.mean, found.mean});
  const double reach = interval.high - found.mean;
  std::string mean = text(found.mean);
  if (reach > found.mean / 2000) {
    mean += interval.low > 0 ? " +/- " + sweep_figure(reach * scale, 2)
                             : " (0 to " + text(interval.high) + ")";
  }
  cells.push_back(std::move(mean));
  cells.push_back(fmt::format("{}/{}/{}", text(found.p50), text(found.p90), text(found.p99)));
}

std::string violated_cell(const sweep::Tally& tally) {
  if (tally.judged() == 0) return "-";
  if (tally.violated == 0) return "0";
  return fmt::format("{} ({})", tally.violated,
                     sweep_percentages(share_interval(tally.violated, tally.judged())));
}

// An interval knows only the spread that the runs showed, and a few runs may show none.
std::string few_repeats_text(const sweep::Summary& summary) {
  constexpr sweep::RunId few = 10;
  sweep::RunId most = 0;
  for (const sweep::PointSummary& point : summary.points) most = std::max(most, point.tally.runs);
  if (most < 2 || most >= few) return "";
  return wrapped(
      fmt::format("With {} runs at a point, an outcome that comes up to {:.0f}% of the time may "
                  "not have shown.",
                  most, 100 * unseen_share(most)));
}

std::string undecided_text(const sweep::Tally& total) {
  std::string text;
  if (total.nobody_decided > 0) {
    text += wrapped(fmt::format(
        "In {}, nobody decided: the latencies and the share of violations leave them out.",
        format_count(total.nobody_decided, "run")));
  }
  if (const sweep::RunId rest = total.undecided - total.nobody_decided; rest > 0) {
    text += format_count(rest, "run") +
            " ended with a party undecided, so the latencies leave them out.\n";
  }
  return text;
}

using SweepPoints = std::vector<const sweep::PointSummary*>;

bool some_point_has(const SweepPoints& points, const std::string& column) {
  return std::ranges::any_of(points,
                             [&](const auto* point) { return point->figures.contains(column); });
}

/// The means of those columns, as in "12/15/20".
std::string means_cell(const sweep::PointSummary& point, const std::vector<std::string>& columns,
                       double scale = 1) {
  std::vector<std::string> means;
  for (const std::string& column : columns) {
    const auto figure = point.figures.find(column);
    means.push_back(figure == point.figures.end() ? "-"
                                                  : sweep_figure(figure->second.mean * scale));
  }
  return join(means, "/");
}

/// Some of a table's columns, and their cells for a point.
struct SweepColumns {
  std::vector<std::string> header;
  std::function<void(const sweep::PointSummary&, std::vector<std::string>&)> add_cells;
};

SweepColumns distribution_columns(const char* title, const char* column, double scale) {
  return {{title, "p50/90/99"}, [=](const auto& point, auto& cells) {
            add_distribution_cells(point, column, scale, cells);
          }};
}

SweepColumns means_column(const std::string& title, const std::vector<std::string>& columns,
                          double scale = 1) {
  return {{title}, [=](const auto& point, auto& cells) {
            cells.push_back(means_cell(point, columns, scale));
          }};
}

std::vector<SweepColumns> decision_columns(const SweepPoints& points) {
  std::vector<SweepColumns> columns;
  if (std::ranges::any_of(points, [](const auto* point) { return point->tally.undecided > 0; })) {
    columns.push_back({{"undecided"}, [](const auto& point, auto& cells) {
                         cells.push_back(format_thousands(point.tally.undecided));
                       }});
  }
  columns.push_back(distribution_columns("rounds", "latency_rounds", 1));
  if (some_point_has(points, "latency_seconds"))
    columns.push_back(distribution_columns("ms", "latency_seconds", 1e3));
  if (some_point_has(points, "half_seconds")) {
    columns.push_back(
        means_column("ms to half/90%/all", {"half_seconds", "p90_seconds", "all_seconds"}, 1e3));
  }
  if (some_point_has(points, "half_ticks"))
    columns.push_back(
        means_column("ticks to half/90%/all", {"half_ticks", "p90_ticks", "all_ticks"}));
  return columns;
}

std::vector<SweepColumns> confirmation_columns(const SweepPoints& points) {
  std::vector<SweepColumns> columns{means_column("confirmed", {"confirmed"}),
                                    means_column("reorgs", {"reorgs"})};
  const auto add_latency = [&](const std::string& title, const std::string& what,
                               const std::string& unit, double scale) {
    const std::string mean = what + "_latency_" + unit;
    if (some_point_has(points, mean))
      columns.push_back(means_column(title, {mean, what + "_latency_p99_" + unit}, scale));
  };
  const bool is_timed = some_point_has(points, "blocks_per_second");
  add_latency("block rounds", "block", "rounds", 1);
  add_latency("block ms", "block", "seconds", 1e3);
  add_latency(is_timed ? "tx ms" : "tx rounds", "transaction", is_timed ? "seconds" : "rounds",
              is_timed ? 1e3 : 1);
  const bool has_load = some_point_has(points, "transactions_per_round");
  columns.push_back(
      means_column(fmt::format("{}/{}", has_load ? "tx" : "blocks", is_timed ? "s" : "round"),
                   {fmt::format("{}_per_{}", has_load ? "transactions" : "blocks",
                                is_timed ? "second" : "round")}));
  return columns;
}

std::string sweep_table(const std::vector<std::string>& axes, const SweepPoints& points,
                        const std::vector<SweepColumns>& columns) {
  std::vector<std::string> header = axes;
  header.insert(header.end(), {"runs", "violated"});
  for (const SweepColumns& some : columns)
    header.insert(header.end(), some.header.begin(), some.header.end());
  header.emplace_back("traffic");
  std::vector<int> figures(header.size() - axes.size());
  std::iota(figures.begin(), figures.end(), static_cast<int>(axes.size()));
  TextTable table(header);
  table.align_right(figures);
  for (std::size_t at = 0; at < std::min(points.size(), most_points_shown); ++at) {
    const sweep::PointSummary& point = *points[at];
    const sweep::Tally& tally = point.tally;
    std::vector<std::string> cells = point.labels;
    cells.push_back(format_thousands(tally.runs) +
                    (tally.failed > 0 ? fmt::format(" ({} failed)", tally.failed) : ""));
    cells.push_back(violated_cell(tally));
    for (const SweepColumns& some : columns) some.add_cells(point, cells);
    const auto bytes = point.figures.find("bytes");
    cells.push_back(bytes == point.figures.end() ? "-"
                                                 : format_bytes(std::llround(bytes->second.mean)));
    table.add(std::move(cells));
  }
  std::string text = table.text();
  if (points.size() > most_points_shown) {
    text += fmt::format("... and {}; --json gives them all.\n",
                        format_count(points.size() - most_points_shown, "more point"));
  }
  return text;
}

/// One for the points that decide once, and one for the chains.
std::string sweep_tables(const sweep::Summary& summary) {
  SweepPoints decisions;
  SweepPoints chains;
  for (const sweep::PointSummary& point : summary.points)
    (point.figures.contains("confirmed") ? chains : decisions).push_back(&point);
  std::vector<std::string> tables;
  if (!decisions.empty()) {
    tables.push_back(sweep_table(summary.axes, decisions, decision_columns(decisions)) +
                     "\nDecision latency is a mean with its 95% confidence interval, then "
                     "percentiles. Traffic is a run's mean.\n");
  }
  if (!chains.empty()) {
    tables.push_back(sweep_table(summary.axes, chains, confirmation_columns(chains)) + "\n" +
                     wrapped("Each figure is a mean over the runs. A latency until confirmation is "
                             "given as a run's mean/99th percentile."));
  }
  return join(tables, "\n");
}

std::string violated_properties_text(const sweep::Summary& summary) {
  std::vector<std::string> counts;
  for (std::size_t at = 0; at < summary.properties.size(); ++at) {
    if (const sweep::RunId runs = summary.total.violated_by_property[at]; runs > 0)
      counts.push_back(summary.properties[at] + " in " + format_count(runs, "run"));
  }
  return counts.empty() ? "" : wrapped("Violated: " + join_in_words(counts, "and") + ".");
}

}  // namespace

std::string summarize_sweep(const sweep::Summary& summary,
                            const std::function<std::string(sweep::RunId)>& replay) {
  const sweep::Tally& total = summary.total;
  if (total.runs == 0) return "";
  std::string text = sweep_tables(summary) + few_repeats_text(summary);
  if (total.violated == 0 && total.judged() > 0) {
    text += fmt::format("No violation in {} (95% interval for their share: {}).\n",
                        format_count(total.judged(), "run"),
                        sweep_percentages(share_interval(0, total.judged())));
  }
  if (total.outside_model > 0) {
    text +=
        format_count(total.outside_model, "run") +
        (summary.tells_claims
             ? " went beyond what the protocol claims: see the column within_claims.\n"
             : " broke the bound rho or synchrony, or corrupted beyond the protocol's claim.\n");
  }
  text += undecided_text(total) + violated_properties_text(summary);
  for (const std::string& axis : summary.idle_axes)
    text +=
        wrapped("The axis " + axis + " changed nothing: each of its values gave the same figures.");
  const auto tell = [&](const std::optional<sweep::NotedRun>& first, sweep::RunId count,
                        const char* what) {
    if (!first) return;
    text += wrapped(fmt::format("{} {}. The first is run {}: {}", format_count(count, "run"), what,
                                first->run, first->note));
    if (replay) text += "  " + replay(first->run) + "\n";
  };
  tell(summary.first_violated, total.violated, "violated a property");
  tell(summary.first_failed, total.failed, "failed");
  return text;
}

std::string summarize_merge(const sweep::Summary& summary, std::size_t inputs,
                            const std::string& file) {
  return summarize_sweep(summary) +
         fmt::format("{} from {}{}.\n", format_count(summary.total.runs, "run"),
                     format_count(inputs, "file"), file.empty() ? "" : " in " + file);
}

}  // namespace sleepysim
