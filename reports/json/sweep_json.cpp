#include "reports/json/sweep_json.hpp"

#include <nlohmann/json.hpp>

#include "support/format_version.hpp"

namespace sleepysim::sweep {
namespace {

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

void put_tally(const Tally& tally, const Summary& summary, Json& object) {
  object["runs"] = tally.runs;
  object["violated"] = tally.violated;
  object["failed"] = tally.failed;
  object["undecided"] = tally.undecided;
  object["nobody_decided"] = tally.nobody_decided;
  object["good_case"] = tally.good_case;
  object["outside_model"] = tally.outside_model;
  const auto [low, high] = share_interval(tally.violated, tally.judged());
  const auto share = [&] {
    return static_cast<double>(tally.violated) / static_cast<double>(tally.judged());
  };
  object["violated_share"] = {
      {"value", tally.judged() > 0 ? Json(share()) : Json()}, {"low", low}, {"high", high}};
  for (std::size_t at = 0; at < summary.properties.size(); ++at)
    object["violated_by_property"][summary.properties[at]] = tally.violated_by_property[at];
}

Json point_json(const PointSummary& point, const Summary& summary) {
  const std::vector<std::string>& axes = summary.axes;
  Json object{{"parameters", Json::object()}};
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    object["parameters"][axes[axis]] = node_to_json(Node::scalar(point.labels[axis]));
  }
  put_tally(point.tally, summary, object);
  for (const std::string& name : summary.figures) {
    const auto figure = point.figures.find(name);
    object[name] = figure == point.figures.end() ? Json() : distribution_json(figure->second);
  }
  return object;
}

}  // namespace

Json summary_to_json(const Summary& summary) {
  Json document{{"version", format_version::result},
                {"verdict", name_of(summary.total.verdict())},
                {"grid", summary.stamp},
                {"axes", summary.axes},
                {"idle_axes", summary.idle_axes},
                {"warnings", summary.warnings},
                {"grid_runs", summary.grid_runs}};
  put_tally(summary.total, summary, document);
  Json& points = document["points"] = Json::array();
  for (const PointSummary& point : summary.points) points.push_back(point_json(point, summary));
  return document;
}

Json merged_to_json(const Summary& summary, const std::string& file, bool complete) {
  Json document = summary_to_json(summary);
  document["file"] = file.empty() ? Json() : Json(file);
  document["complete"] = complete;
  return document;
}

}  // namespace sleepysim::sweep
