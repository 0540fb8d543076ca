// The only file that includes CLI11.
#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "reports/terminal/text_table.hpp"

namespace sleepysim {

namespace {

std::string help_remedy(const Command& command) {
  return "See '" + command.name + " --help'";
}

[[noreturn]] void refuse_unknown_option(const Command& command, const std::string& word) {
  std::vector<std::string> names;
  for (const Option& option : options_of(command)) names.push_back("--" + option.name);
  const std::string name = word.substr(0, word.find('='));
  throw InputError({command.name}, "unknown option " + in_quotes(name), suggest_name(name, names));
}

/// CLI11 would take the next option for the value.
void refuse_missing_values(const Command& command, const std::vector<std::string>& words) {
  for (const Option& option : options_of(command)) {
    for (auto word = words.begin(); word != words.end() && *word != "--"; ++word) {
      if (option.value_name.empty() || *word != "--" + option.name) continue;
      if (word + 1 == words.end() || (word + 1)->starts_with("--")) {
        throw InputError({*word}, "its value is missing",
                         "Write " + *word + " " + option.value_name);
      }
    }
  }
}

std::vector<std::string> positionals_among(const Command& command,
                                           const std::vector<std::string>& leftovers) {
  std::vector<std::string> positionals;
  bool options_ended = false;
  for (const std::string& word : leftovers) {
    if (word == "--" && !options_ended) {
      options_ended = true;
    } else if (word.starts_with('-') && !options_ended) {
      refuse_unknown_option(command, word);
    } else {
      positionals.push_back(word);
    }
  }
  const std::string& form = command.positional;
  if (positionals.empty() && !form.empty() && !form.starts_with('[')) {
    throw InputError({command.name}, form + " is missing", help_remedy(command));
  }
  const std::size_t most = form.empty() ? 0 : 1 + std::ranges::count(form, ' ');
  if (positionals.size() > most && form.find("...") == std::string::npos) {
    throw InputError({command.name}, in_quotes(positionals[most]) + " is one argument too many",
                     help_remedy(command));
  }
  return positionals;
}

}  // namespace

Arguments CommandLine::parse(const Command& command, const std::string& program,
                             std::vector<std::string> words) {
  CLI::App parser;
  parser.allow_extras()->set_help_flag();
  const std::vector<Option> options = options_of(command);
  for (const Option& option : options) {
    if (option.value_name.empty()) {
      parser.add_flag("--" + option.name)->disable_flag_override();
    } else {
      parser.add_option("--" + option.name)->type_name(option.value_name)->take_all();
    }
  }
  refuse_missing_values(command, words);
  try {
    std::ranges::reverse(words);  // as CLI11 wants them
    parser.parse(words);
  } catch (const CLI::ParseError& error) {
    throw InputError({command.name}, error.what(), help_remedy(command));
  }

  Arguments arguments;
  arguments.program_ = program;
  for (const Option& option : options) {
    const std::vector<std::string>& given = parser.get_option("--" + option.name)->results();
    if (!given.empty()) arguments.options_[option.name] = given;
  }
  arguments.positionals_ = positionals_among(command, parser.remaining());
  return arguments;
}

std::string CommandLine::help(const Command& command, const std::string& program) {
  TextTable table;
  for (const Option& option : options_of(command)) {
    table.add({"--" + option.name + " " + option.value_name, option.help});
  }
  return command.summary + "\n\nUsage: " + program + " " + command.name +
         (command.positional.empty() ? "" : " " + command.positional) + " [OPTIONS]\n\n" +
         table.text(2);
}

}  // namespace sleepysim
