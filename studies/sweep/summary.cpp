#include "studies/sweep/summary.hpp"

#include <algorithm>
#include <iterator>
#include <tuple>

#include "studies/sweep/row.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::sweep {
namespace {

// The rows of a point follow one another, so only one point's samples are ever held.
class Summarizer {
 public:
  explicit Summarizer(const Collection& rows) {
    const std::vector<std::string>& names = rows.columns();
    summary_.figures.assign(common_figures.begin(), common_figures.end());
    std::ranges::copy_if(names, std::back_inserter(summary_.figures), is_further_figure);
    for (std::size_t at = rows.column("hand_off") + 1; at < rows.column("latency_rounds"); ++at)
      summary_.properties.push_back(names[at]);
    summary_.tells_claims = std::ranges::count(names, "within_claims") > 0;
    summary_.total.violated_by_property.resize(summary_.properties.size());
    for (std::size_t at = 0; at < names.size(); ++at) columns_.emplace(names[at], at);
    // A file that lacks one of these is refused.
    for (const char* name : common_figures) columns_[name] = rows.column(name);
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
    for (const std::string& name : summary_.figures) {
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
    static const std::string absent;
    const auto column = columns_.find(name);
    return column != columns_.end() ? row.cells[column->second] : absent;
  }

  std::vector<std::string> axis_cells(const std::vector<std::string>& cells) const {
    return {cells.begin() + 1, cells.begin() + static_cast<std::ptrdiff_t>(columns_.at("repeat"))};
  }

  void count(const Row& row, Tally& tally) const {
    const auto is = [&](std::string_view name, std::string_view word) {
      return equal_ignoring_case(cell(row, name), word);
    };
    // By its words, since a spreadsheet may have changed the spaces or the case.
    const auto notes = [&](std::string_view phrase) {
      const std::string& note = cell(row, "note");
      return !note.empty() && Words(note).has_phrase(phrase);
    };
    ++tally.runs;
    tally.violated_by_property.resize(summary_.properties.size());
    if (is("status", "failed")) {
      ++tally.failed;
      return;
    }
    if (is("status", "violated")) ++tally.violated;
    for (std::size_t at = 0; at < summary_.properties.size(); ++at) {
      if (is(summary_.properties[at], "violated")) ++tally.violated_by_property[at];
    }
    const bool is_chain = !is("confirmed", "");
    if (is_chain ? is("confirmed", "0") : is("latency_rounds", "")) ++tally.undecided;
    if (is("status", "ok") && notes(nobody_decided_note)) ++tally.nobody_decided;
    if (is("good_case", "true")) ++tally.good_case;
    const bool is_outside =
        summary_.tells_claims
            ? is("within_claims", "false")
            : is("bounded", "false") || is("synchronous", "false") || notes(beyond_claim_note);
    if (is_outside) ++tally.outside_model;
  }

  void close_point() {
    for (auto& [name, samples] : samples_) {
      if (const auto found = distribution_of(std::move(samples)))
        summary_.points.back().figures[name] = *found;
    }
    samples_.clear();
  }

  Summary summary_;
  std::map<std::string, std::size_t, std::less<>> columns_;
  std::map<std::string, std::vector<double>> samples_;
};

bool same_figures(const PointSummary& left, const PointSummary& right) {
  const auto same = [](const auto& one, const auto& other) {
    const auto key = [](const Distribution& found) {
      return std::tuple(found.count, found.mean, found.min, found.max);
    };
    return one.first == other.first && key(one.second) == key(other.second);
  };
  return left.tally == right.tally && std::ranges::equal(left.figures, right.figures, same);
}

// Whether some points differ in this axis alone, and all such have the same figures.
bool changes_nothing(const std::vector<PointSummary>& points, std::size_t axis) {
  std::map<std::vector<std::string>, const PointSummary*> by_other_axes;
  bool compared = false;
  for (const PointSummary& point : points) {
    std::vector<std::string> others = point.labels;
    others[axis].clear();
    const auto [first, is_new] = by_other_axes.emplace(std::move(others), &point);
    if (is_new) continue;
    if (!same_figures(*first->second, point)) return false;
    compared = compared || !point.figures.empty();
  }
  return compared;
}

}  // namespace

Summary summarize(const Collection& rows) {
  Summarizer summarizer(rows);
  rows.for_each([&](const Row& row) { summarizer.add(row); });
  Summary summary = summarizer.finish();
  for (std::size_t axis = 0; axis < summary.axes.size(); ++axis) {
    if (changes_nothing(summary.points, axis)) summary.idle_axes.push_back(summary.axes[axis]);
  }
  return summary;
}

}  // namespace sleepysim::sweep
