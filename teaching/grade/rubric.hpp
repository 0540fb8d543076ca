// A lab's checks and their points. The file format is in labs/README.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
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
  /// Or it could leave the rubric's corrupt parties without a turn.
  bool leaders_in_turn = false;
  /// The kinds that the rubric's attacks send, which it must not make harder to send.
  std::vector<std::string> open_kinds{};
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
  /// What the other file's run must meet.
  std::optional<Node> expect{};
};

/// Further numbers of parties with which a check must pass.
struct Sizes {
  int from = 0;
  int to = 0;
  /// How many more the submission draws, from above `to`.
  int draw = 0;
  int up_to = 0;
  /// The executions at each, for a search.
  std::uint64_t search = 0;
};

/// A group of the scenario's that grows with the number of parties.
struct GroupSize {
  enum class Rule { count, most_corrupt, rest };
  Node name;
  Rule rule = Rule::count;
  int count = 0;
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
  /// Who may sleep in that search. By default as the protocol claims.
  std::optional<Participation> participation;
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
  std::optional<Sizes> sizes;
  std::vector<GroupSize> group_sizes;
  /// The numbers of earlier checks, without which this one gives no points.
  std::vector<int> needs;
  /// What a protocol of the student's choice must solve.
  std::optional<Problem> problem;
};

struct Rubric {
  std::filesystem::path file;
  std::string title;
  std::string fingerprint;
  /// The student's built program, relative to their folder. Empty for a lab without code.
  std::string program;
  /// What stands in for the program in a folder that is written in Python.
  std::vector<PythonFile> python;
  int cpu_seconds = 60;
  std::vector<Claims> claims;
  /// Keys in which a student's scenario may not differ from its check's.
  std::vector<std::string> must_match;
  /// Whether a run must keep to the corruption that its protocol claims.
  bool within_corruption = false;
  std::vector<Check> checks;
};

/// Throws InputError.
Rubric load_rubric(const std::filesystem::path& file);

/// Whether the student's file supplies that key.
bool takes_key(const Check& check, std::string_view key);

/// The check's scenario, with its `keys` taken from `file` in the student's folder if there is one.
/// Throws InputError, also if that file is an empty answer or breaks `must_match`.
Node document_of(const Rubric& rubric, const Check& check, const std::filesystem::path& folder,
                 const std::string& file);

}  // namespace sleepysim::grading
