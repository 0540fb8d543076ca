// Grades a student's folder against a rubric. See labs/README.md.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/json.hpp"
#include "teaching/grade/check.hpp"

namespace sleepysim::grading {

struct Graded {
  /// From 1, in the rubric's order.
  int number = 0;
  Check check;
  Mark mark;

  int score() const { return mark.passed() ? check.points : 0; }
};

struct Grade {
  std::string title;
  std::vector<Graded> checks;

  int score() const;
  int max_score() const;
  bool all_passed() const;
  /// Of the failing scenarios that the student did not write, the one with the fewest parties. Null
  /// if there is none.
  const Graded* smallest_failing() const;
};

struct GradeOptions {
  /// Runs the checks of a lab without code.
  std::filesystem::path this_program;
  /// For each check.
  std::uint64_t memory_bytes = 2'000'000'000;
  /// For all checks together. Each gets an equal share of what is left.
  std::optional<std::chrono::nanoseconds> time{};
  /// Told each check's number as it starts.
  std::function<void(int)> on_check{};
};

/// Runs each check in a process of its own, as `PROGRAM grade FOLDER --check N`.
Grade grade_folder(const Rubric& rubric, const std::filesystem::path& folder,
                   const GradeOptions& options);
/// Runs one check in this process.
Grade grade_here(const Rubric& rubric, const std::filesystem::path& folder, int number);

/// The source files that changed after the program was built.
std::vector<std::string> unbuilt_sources(const Rubric& rubric, const std::filesystem::path& folder);

Json grade_to_json(const Grade& grade);
/// Gradescope's results.json.
std::string gradescope_results(const Grade& grade);

}  // namespace sleepysim::grading
