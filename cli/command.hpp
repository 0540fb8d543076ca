// A subcommand, described without CLI11, whose header is slow to compile.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "cli/progress.hpp"
#include "support/json.hpp"
#include "support/text.hpp"

namespace sleepysim {

struct Positional {
  enum Count { at_most_one, exactly_one, one_or_more };
  /// As in "FILE".
  std::string name;
  std::string help;
  Count count = exactly_one;
};

inline Positional scenario_file() {
  return {"FILE", "A scenario; options override it, or stand in for it", Positional::at_most_one};
}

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
  std::optional<Positional> positional{};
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
