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

std::string sweep_table(const sweep::Summary& summary) {
  const bool timed = std::ranges::any_of(
      summary.points, [](const auto& point) { return point.figures.contains("latency_seconds"); });
  std::vector<std::string> header = summary.axes;
  const bool some_undecided = summary.total.undecided > 0;
  header.insert(header.end(), {"runs", "violated"});
  if (some_undecided) header.emplace_back("undecided");
  header.insert(header.end(), {"rounds", "p50/90/99"});
  if (timed) header.insert(header.end(), {"ms", "p50/90/99"});
  header.emplace_back("traffic");
  std::vector<int> figures(header.size() - summary.axes.size());
  std::iota(figures.begin(), figures.end(), static_cast<int>(summary.axes.size()));
  TextTable table(header);
  table.align_right(figures);
  for (std::size_t at = 0; at < std::min(summary.points.size(), most_points_shown); ++at) {
    const sweep::PointSummary& point = summary.points[at];
    const sweep::Tally& tally = point.tally;
    std::vector<std::string> cells = point.labels;
    cells.push_back(format_thousands(tally.runs) +
                    (tally.failed > 0 ? fmt::format(" ({} failed)", tally.failed) : ""));
    cells.push_back(violated_cell(tally));
    if (some_undecided) cells.push_back(format_thousands(tally.undecided));
    add_distribution_cells(point, "latency_rounds", 1, cells);
    if (timed) add_distribution_cells(point, "latency_seconds", 1e3, cells);
    const auto bytes = point.figures.find("bytes");
    cells.push_back(bytes == point.figures.end() ? "-"
                                                 : format_bytes(std::llround(bytes->second.mean)));
    table.add(std::move(cells));
  }
  std::string text = table.text();
  if (summary.points.size() > most_points_shown) {
    text += fmt::format("... and {}; --json gives them all.\n",
                        format_count(summary.points.size() - most_points_shown, "more point"));
  }
  return text;
}

}  // namespace

std::string summarize_sweep(const sweep::Summary& summary,
                            const std::function<std::string(sweep::RunId)>& replay) {
  const sweep::Tally& total = summary.total;
  if (total.runs == 0) return "";
  std::string text = sweep_table(summary) +
                     "\nDecision latency is a mean with its 95% confidence interval, then "
                     "percentiles. Traffic is a run's mean.\n" +
                     few_repeats_text(summary);
  if (total.violated == 0 && total.judged() > 0) {
    text += fmt::format("No violation in {} (95% interval for their share: {}).\n",
                        format_count(total.judged(), "run"),
                        sweep_percentages(share_interval(0, total.judged())));
  }
  if (total.outside_model > 0)
    text += format_count(total.outside_model, "run") +
            " broke the bound rho or synchrony, or corrupted beyond the protocol's claim.\n";
  text += undecided_text(total);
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
