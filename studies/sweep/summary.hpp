// What a sweep's rows add up to at each point of its grid.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "studies/study_verdict.hpp"
#include "studies/sweep/collection.hpp"
#include "support/statistics.hpp"

namespace sleepysim::sweep {

struct Tally {
  RunId runs = 0;
  RunId violated = 0;
  RunId failed = 0;
  /// Runs without a latency: nobody decided, or a party ended awake and undecided. For a chain,
  /// those that confirmed no block.
  RunId undecided = 0;
  /// Those of them that violate nothing, only because nobody decided.
  RunId nobody_decided = 0;
  RunId good_case = 0;
  /// Runs outside the model: not bounded, not synchronous, or corrupted beyond the claim. In a
  /// file with the column `within_claims`, those for which it is false.
  RunId outside_model = 0;
  /// For each of Summary::properties, the runs that violated it.
  std::vector<RunId> violated_by_property;

  /// The runs that are evidence for or against a violation.
  RunId judged() const { return runs - failed - nobody_decided; }
  StudyVerdict verdict() const {
    if (violated + failed > 0) return StudyVerdict::violated;
    return judged() > 0 ? StudyVerdict::holds : StudyVerdict::inconclusive;
  }
  friend bool operator==(const Tally&, const Tally&) = default;
};

struct PointSummary {
  /// An axis each.
  std::vector<std::string> labels;
  Tally tally;
  /// By column, such as "latency_seconds". A column without values is absent.
  std::map<std::string, Distribution> figures;
};

struct NotedRun {
  RunId run = 0;
  std::string note;
};

struct Summary {
  std::string stamp;
  RunId grid_runs = 0;
  std::vector<std::string> axes;
  /// The columns for properties beyond the first five.
  std::vector<std::string> properties;
  /// The columns that are summarized.
  std::vector<std::string> figures;
  /// Whether the file has the column `within_claims`.
  bool tells_claims = false;
  std::vector<PointSummary> points;
  Tally total;
  std::optional<NotedRun> first_violated;
  std::optional<NotedRun> first_failed;
  /// The axes whose values all gave the same figures.
  std::vector<std::string> idle_axes;
  /// Of the grid, and of the runs that this process made. The CSV does not hold them.
  std::vector<std::string> warnings;
};

Summary summarize(const Collection& rows);

}  // namespace sleepysim::sweep
