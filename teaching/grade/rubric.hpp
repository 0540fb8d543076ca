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
  std::optional<Round> latency{};
  Participation participation = Participation::dynamic;
  SynchronyModel synchrony = SynchronyModel::synchronous;
  bool event_driven = false;
  /// Whether it must halt, and whether it may have the engine pass messages on for it.
  bool halts = true;
  bool relays = false;
};

/// A file in the student's folder, and the protocols and strategies that it is to register.
struct PythonFile {
  std::string path;
  std::vector<std::string> names;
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
  /// The scenario is run with each seed below this, in place of its own.
  std::optional<int> seeds;
  std::optional<int> most_parties;
  /// The latency allowed, in rounds.
  std::optional<Round> most_rounds;
  /// The fewest blocks that every correct party awake at the end must have confirmed.
  std::optional<int> least_confirmed;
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
  /// What stands in for the program in a folder that is written in Python.
  std::vector<PythonFile> python;
  int cpu_seconds = 60;
  std::vector<Claims> claims;
  std::vector<Check> checks;
};

/// Throws InputError.
Rubric load_rubric(const std::filesystem::path& file);

/// The check's scenario, with its `keys` taken from `file` in the student's folder if there is one.
/// Throws InputError.
Node document_of(const Check& check, const std::filesystem::path& folder, const std::string& file);

}  // namespace sleepysim::grading
