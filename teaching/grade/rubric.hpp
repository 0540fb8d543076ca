// A lab's checks and their points. The file format is in labs/README.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sleepysim/protocol.hpp"
#include "support/node.hpp"

namespace sleepysim::grading {

/// What the student's protocol must claim, since the checkers hold it to no more than that.
struct Claims {
  std::string protocol;
  Problem problem = Problem::agreement;
  Round latency = 0;
};

/// Parties that must know, at their step in `round`, just what they know in another submitted file.
struct SameView {
  std::string file;
  Node parties;
  Round round = 0;
};

struct Check {
  std::string name;
  int points = 0;
  std::string hint;
  Node scenario;
  /// A file of the student's, and the keys of the scenario that it supplies.
  std::string file;
  std::vector<std::string> keys;
  /// With a number of executions, the scenario is searched in place of being run.
  std::optional<std::uint64_t> search;
  std::optional<int> most_parties;
  /// How far Delta may exceed the slowest message, as a share of that message's delay.
  std::optional<double> slack;
  /// The latency allowed, in nanoseconds.
  std::optional<Time> within;
  std::optional<SameView> same_view;
};

struct Rubric {
  std::filesystem::path file;
  std::string title;
  /// The student's built program, relative to their folder. Empty for a lab without code.
  std::string program;
  int cpu_seconds = 60;
  std::optional<Claims> claims;
  std::vector<Check> checks;
};

/// Throws InputError.
Rubric load_rubric(const std::filesystem::path& file);

/// The check's scenario, with its `keys` taken from `file` in the student's folder if there is one.
/// Throws InputError.
Node document_of(const Check& check, const std::filesystem::path& folder, const std::string& file);

}  // namespace sleepysim::grading
