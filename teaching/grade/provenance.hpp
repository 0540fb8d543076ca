// Whether the files that a student must leave alone are as they were given.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "teaching/grade/rubric.hpp"

namespace sleepysim::grading {

/// The folder's own rubric.
inline constexpr const char* rubric_name = "rubric.yaml";

enum class RubricOrigin {
  /// It comes with this version, or came with an earlier one.
  shipped,
  earlier,
  /// Neither, and whoever grades has named it.
  teacher,
  /// It is the folder's, and like a shipped one but not the same.
  edited,
  /// It is the folder's, and like no shipped one.
  unknown,
};

struct Provenance {
  /// Of the rubric that was used.
  RubricOrigin origin = RubricOrigin::shipped;
  std::string fingerprint{};
  /// The folder's rubric and `given.*` files that were changed or removed.
  std::vector<std::string> edited{};
};

/// With `is_named`, the rubric and the `given.*` files beside it are the teacher's.
Provenance provenance_of(const Rubric& rubric, const std::filesystem::path& folder, bool is_named);

}  // namespace sleepysim::grading
