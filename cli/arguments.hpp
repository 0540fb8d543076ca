// What a command was given on the command line, and the scenario that this makes.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "support/node.hpp"

namespace sleepysim {

struct Option {
  /// Without the dashes.
  std::string name;
  /// As in "FILE". Empty for a flag.
  std::string value_name;
  std::string help;
};

/// --protocol, --parties and the others that stand for a key of the scenario, and --set.
std::vector<Option> options_for_scenarios();

class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>>;

  Arguments() = default;
  Arguments(std::string program, std::vector<std::string> positionals, Values options)
      : program_(std::move(program)),
        positionals_(std::move(positionals)),
        options_(std::move(options)) {}

  const std::vector<std::string>& positionals() const { return positionals_; }
  bool has(const std::string& option) const;
  /// A scalar placed at "--option", so that Node's readings give the error messages.
  std::optional<Node> value(const std::string& option) const;
  /// Every value of an option that may be given several times.
  std::vector<std::string> values(const std::string& option) const;
  /// `--jobs`, or the number of cores.
  int jobs() const;

  /// The first positional's file, or an empty map, with the scenario options applied.
  Node scenario_document() const;
  std::filesystem::path scenario_directory() const;
  Scenario scenario() const;
  /// Applies the scenario options to any document.
  void apply_overrides(Node& document) const;
  /// A quoted shell command that runs this scenario again under `run`.
  std::string replay_command() const;
  /// The scenario options that were given, quoted, each behind a space.
  std::string scenario_flags() const;
  /// A quoted shell command that runs `file` under `run`, with no options.
  std::string replay_command(const std::string& file) const;
  /// The same options, with `file` as the only positional.
  Arguments for_file(const std::string& file) const;
  /// This program as it was called, quoted for a shell.
  std::string program() const;

  /// What to run to start this program again.
  std::filesystem::path program_path() const;

  /// Throws InputError if an option such as --out names an input, or the same file as another.
  /// It is called for every command, and again for the files that a scenario names.
  void protect_inputs(const std::vector<std::filesystem::path>& inputs) const;

  /// For each option that the command never asked for, or that a later one replaced.
  std::vector<std::string> unused_options() const;

 private:
  /// As `value`, but it does not count as a use.
  std::optional<Node> peek(const std::string& option) const;

  std::string program_;
  std::vector<std::string> positionals_;
  Values options_;
  /// Shared with the copies that `for_file` makes.
  std::shared_ptr<std::set<std::string>> asked_ = std::make_shared<std::set<std::string>>();
};

}  // namespace sleepysim
