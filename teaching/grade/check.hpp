// One check, run in this process.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

#include "teaching/grade/rubric.hpp"

namespace sleepysim::grading {

struct Mark {
  /// Why the check failed. Empty if it passed.
  std::string failure{};
  /// A scenario file that shows the failure, where there is one.
  std::string scenario{};
  /// The protocol's name, if it failed because its parties share state.
  std::string sharing_protocol{};

  bool passed() const { return failure.empty(); }
};

/// Bad input in the student's files, and what their code throws as it loads or runs, fail the
/// check. `draw` fixes the sizes and seeds that are drawn.
Mark run_check(const Rubric& rubric, const Check& check, const std::filesystem::path& folder,
               std::uint64_t draw, const std::function<void()>& load_code);

}  // namespace sleepysim::grading
