#include "studies/sweep/summary.hpp"

#include <nlohmann/json.hpp>

#include "studies/sweep/row.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

// The rows of a point follow one another, so only one point's samples are ever held.
class Summarizer {
 public:
  explicit Summarizer(const Collection& rows) {
    for (const char* name : summarized_columns) columns_[name] = rows.column(name);
    for (const char* name : {"repeat", "status", "note", "good_case", "bounded", "synchronous"})
      columns_[name] = rows.column(name);
    summary_.stamp = rows.stamp();
    summary_.grid_runs = rows.grid_runs();
    summary_.axes = axis_cells(rows.columns());
  }

  void add(const Row& row) {
    std::vector<std::string> labels = axis_cells(row.cells);
    if (summary_.points.empty() || summary_.points.back().labels != labels) {
      close_point();
      summary_.points.push_back({std::move(labels)});
    }
    count(row, summary_.total);
    count(row, summary_.points.back().tally);
    for (const char* name : summarized_columns) {
      if (const auto sample = parse_real(cell(row, name))) samples_[name].push_back(*sample);
    }
    auto& first = cell(row, "status") == "failed" ? summary_.first_failed : summary_.first_violated;
    if (cell(row, "status") != "ok" && !first) first = {row.run, cell(row, "note")};
  }

  Summary finish() {
    close_point();
    return std::move(summary_);
  }

 private:
  const std::string& cell(const Row& row, std::string_view name) const {
    return row.cells[columns_.at(name)];
  }

  std::vector<std::string> axis_cells(const std::vector<std::string>& cells) const {
    return {cells.begin() + 1, cells.begin() + static_cast<std::ptrdiff_t>(columns_.at("repeat"))};
  }

  void count(const Row& row, Tally& tally) const {
    const auto is = [&](std::string_view name, std::string_view word) {
      return equal_ignoring_case(cell(row, name), word);
    };
    ++tally.runs;
    if (is("status", "failed")) {
      ++tally.failed;
      return;
    }
    if (is("status", "violated")) ++tally.violated;
    if (is("latency_rounds", "")) ++tally.undecided;
    if (is("good_case", "true")) ++tally.good_case;
    if (is("bounded", "false") || is("synchronous", "false")) ++tally.outside_model;
  }

  void close_point() {
    for (auto& [name, samples] : samples_) {
      if (const auto found = distribution_of(std::move(samples)))
        summary_.points.back().figures[name] = *found;
    }
    samples_.clear();
  }

  Summary summary_;
  std::map<std::string_view, std::size_t> columns_;
  std::map<std::string, std::vector<double>> samples_;
};

Json distribution_json(const Distribution& found) {
  return {{"count", found.count},
          {"mean", found.mean},
          {"low", found.interval ? Json(found.interval->low) : Json()},
          {"high", found.interval ? Json(found.interval->high) : Json()},
          {"min", found.min},
          {"p50", found.p50},
          {"p90", found.p90},
          {"p99", found.p99},
          {"max", found.max}};
}

void put_tally(const Tally& tally, Json& object) {
  object["runs"] = tally.runs;
  object["violated"] = tally.violated;
  object["failed"] = tally.failed;
  object["undecided"] = tally.undecided;
  object["good_case"] = tally.good_case;
  object["outside_model"] = tally.outside_model;
  const auto [low, high] = share_interval(tally.violated, tally.judged());
  const double share =
      tally.judged() > 0 ? static_cast<double>(tally.violated) / static_cast<double>(tally.judged())
                         : 0;
  object["violated_share"] = {{"value", share}, {"low", low}, {"high", high}};
}

Json point_json(const PointSummary& point, const std::vector<std::string>& axes) {
  Json object{{"parameters", Json::object()}};
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    object["parameters"][axes[axis]] = node_to_json(Node::scalar(point.labels[axis]));
  }
  put_tally(point.tally, object);
  for (const char* name : summarized_columns) {
    const auto figure = point.figures.find(name);
    object[name] = figure == point.figures.end() ? Json() : distribution_json(figure->second);
  }
  return object;
}

}  // namespace

Summary summarize(const Collection& rows) {
  Summarizer summarizer(rows);
  rows.for_each([&](const Row& row) { summarizer.add(row); });
  return summarizer.finish();
}

Json summary_to_json(const Summary& summary) {
  Json document{
      {"version", format_version::result},
      {"verdict", summary.total.violated + summary.total.failed > 0 ? "violated" : "holds"},
      {"grid", summary.stamp},
      {"axes", summary.axes},
      {"grid_runs", summary.grid_runs}};
  put_tally(summary.total, document);
  Json& points = document["points"] = Json::array();
  for (const PointSummary& point : summary.points)
    points.push_back(point_json(point, summary.axes));
  return document;
}

}  // namespace sleepysim::sweep
