// A subcommand, described without CLI11, whose header is slow to compile.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"
#include "support/json.hpp"
#include "support/node.hpp"
#include "support/text.hpp"

namespace sleepysim {

struct Option {
  /// Without the dashes.
  std::string name;
  /// As in "FILE". Empty for a flag.
  std::string value_name;
  std::string help;
};

class Arguments {
 public:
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

 private:
  friend class CommandLine;
  std::string program_;
  std::vector<std::string> positionals_;
  std::map<std::string, std::vector<std::string>> options_;
};

struct Output {
  /// 0 all holds; 1 a property or expectation fails.
  int status = 0;
  /// For standard output, unless `--json` is given.
  std::string text;
  /// Called for `--json`, and for `--report` if there is no `report_data`.
  std::function<Json()> json;
  std::function<Json()> report_data{};
  /// For standard error.
  std::vector<std::string> warnings{};
};

struct Command {
  std::string name;
  std::string summary;
  /// As in "[FILE]", "NAME" or "FILE...". Empty for none.
  std::string positional{};
  /// Adds --protocol, --parties, --rho, --reading, --seed, --platform, --model, --delta and --set.
  bool scenario_options = false;
  /// Adds --report, whose page is chosen by the command's name.
  bool report = false;
  /// Every command also has --json.
  std::vector<Option> options{};
  /// Throws InputError for status 2.
  std::function<Output(const Arguments&)> run;
};

/// At namespace scope, adds a command.
struct RegisterCommand {
  explicit RegisterCommand(Command command);
};

/// Sorted by name.
std::vector<const Command*> registered_commands();
/// Its own options, then those that it shares with other commands.
std::vector<Option> options_of(const Command& command);

}  // namespace sleepysim
