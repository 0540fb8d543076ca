// Grades a student's folder against a rubric. See labs/README.md.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "teaching/grade/check.hpp"
#include "teaching/grade/provenance.hpp"

namespace sleepysim::grading {

struct Graded {
  /// From 1, in the rubric's order.
  int number = 0;
  Check check;
  Mark mark;
  /// False where it failed for a reason that its hint is not about.
  bool shows_hint = true;

  int score() const { return mark.passed() ? check.points : 0; }
};

struct Grade {
  std::string title;
  std::vector<Graded> checks;
  Provenance provenance{};

  int score() const;
  int max_score() const;
  bool all_passed() const;
  /// Of the failing scenarios that the student did not write, the one with the fewest parties. Null
  /// if there is none.
  const Graded* smallest_failing() const;
};

struct GradeOptions {
  /// The words that start this program, which runs every check but those of a C++ lab.
  std::vector<std::string> this_program;
  /// Python files for every check, in place of the folder's code.
  std::vector<std::string> loaded{};
  /// With the submission, it fixes the sizes and seeds that are drawn.
  std::string secret{};
  /// For each check.
  std::uint64_t memory_bytes = 2'000'000'000;
  /// For all checks together. Each gets an equal share of what is left.
  std::optional<std::chrono::nanoseconds> time{};
  /// Told each check's number as it starts.
  std::function<void(int)> on_check{};
};

/// Runs each check in a process of its own, as `PROGRAM grade FOLDER --check N`. Throws InputError
/// if the folder's language is in doubt.
Grade grade_folder(const Rubric& rubric, const std::filesystem::path& folder,
                   const GradeOptions& options);
/// Runs one check in this process. `load_python` is given the folder's files that it needs, unless
/// others are loaded.
Grade grade_here(const Rubric& rubric, const std::filesystem::path& folder, int number,
                 const GradeOptions& options,
                 const std::function<void(const std::vector<std::string>&)>& load_python);

}  // namespace sleepysim::grading
