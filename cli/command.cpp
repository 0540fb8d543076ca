#include "cli/command.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace sleepysim {
namespace {

std::map<std::string, Command>& command_registry() {
  static std::map<std::string, Command> commands;
  return commands;
}

}  // namespace

RegisterCommand::RegisterCommand(Command command) {
  const std::string name = command.name;
  if (!command_registry().emplace(name, std::move(command)).second) {
    throw std::invalid_argument("two commands are named " + name);
  }
}

std::vector<const Command*> registered_commands() {
  std::vector<const Command*> commands;
  for (const auto& [name, command] : command_registry()) commands.push_back(&command);
  return commands;
}

std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  const auto add = [&](Option option) {
    if (std::ranges::find(options, option.name, &Option::name) == options.end()) {
      options.push_back(std::move(option));
    }
  };
  if (command.scenario_options) std::ranges::for_each(options_for_scenarios(), add);
  if (command.report) add({"report", "FILE", "Write a self-contained HTML page"});
  add({"load", "FILE", "A Python file with protocols or strategies; repeatable"});
  add({"json", "", "Print one JSON document and nothing else"});
  return options;
}

}  // namespace sleepysim
