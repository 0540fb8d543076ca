// The only file that includes CLI11. It parses and writes the help; the rest here rewords its
// errors, so that each has a remedy.
#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "support/text.hpp"

namespace sleepysim {
namespace {

using WordList = std::vector<std::string>;

void add_command(CLI::App& program, const Command& command) {
  CLI::App& parser = *program.add_subcommand(command.name, command.summary);
  parser.ignore_case()->group("Commands")->footer("");
  if (const auto& positional = command.positional) {
    CLI::Option* option = parser.add_option(positional->name, positional->help);
    option->required(positional->count != Positional::at_most_one);
    if (positional->count == Positional::one_or_more) option->expected(1, -1)->allow_extra_args();
  }
  for (const Option& option : options_of(command)) {
    if (option.value_name.empty()) {
      parser.add_flag("--" + option.name, option.help)->disable_flag_override();
    } else {
      parser.add_option("--" + option.name, option.help)->type_name(option.value_name)->take_all();
    }
  }
}

void describe_program(CLI::App& program) {
  program.description("Simulates Byzantine broadcast and agreement in the sleepy model.");
  program.footer("Start with '" + program.get_name() +
                 " demo'. 'COMMAND --help' lists a command's options.\n"
                 "Exit status: 0 all holds, 1 a property or expectation fails, 2 bad input, "
                 "3 internal error.");
  program.set_version_flag("--version", "sleepysim " SLEEPYSIM_VERSION);
  // Words that fit nowhere are kept, to be refused with a suggestion.
  program.require_subcommand(0, 1)->allow_extras();
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const Command* command : registered_commands()) add_command(program, *command);
}

const Command& command_named(const std::string& word) {
  if (word.starts_with('-')) {
    throw InputError({}, in_quotes(word) + " stands where a command should",
                     "Put the command first, as in 'run " + printable(word) + "'");
  }
  WordList names;
  for (const Command* command : registered_commands()) {
    if (equal_ignoring_case(command->name, word)) return *command;
    names.push_back(command->name);
  }
  throw InputError({}, "unknown command " + in_quotes(word), suggest_name(word, names));
}

[[noreturn]] void refuse_usage(const Command& command, const std::string& cause) {
  throw InputError({command.name}, cause, "See '" + command.name + " --help'");
}

/// CLI11 would take the next option for the value.
void refuse_missing_values(const Command& command, const WordList& words) {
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

void refuse_unknown_options(const Command& command, const WordList& extras) {
  WordList names;
  for (const Option& option : options_of(command)) names.push_back("--" + option.name);
  for (auto word = extras.begin(); word != extras.end() && *word != "--"; ++word) {
    if (!word->starts_with('-')) continue;
    const std::string name = word->substr(0, word->find('='));
    throw InputError({command.name}, "unknown option " + in_quotes(name),
                     suggest_name(name, names));
  }
}

WordList positionals_of(const Command& command, const CLI::App& program, const CLI::App& parser) {
  refuse_unknown_options(command, parser.remaining());
  WordList given;
  if (command.positional) given = parser.get_option(command.positional->name)->results();
  const bool takes_more =
      command.positional && command.positional->count == Positional::one_or_more;
  // What follows "--" in a list is left over too.
  for (const std::string& word : program.remaining(true)) {
    if (word == "--") continue;
    if (!takes_more) refuse_usage(command, in_quotes(word) + " is one argument too many");
    given.push_back(word);
  }
  return given;
}

Arguments arguments_of(const Command& command, const CLI::App& program, const std::string& path) {
  const CLI::App& parser = *program.get_subcommand(command.name);
  std::map<std::string, WordList> options;
  for (const Option& option : options_of(command)) {
    const WordList& given = parser.get_option("--" + option.name)->results();
    if (!given.empty()) options[option.name] = given;
  }
  return {path, positionals_of(command, program, parser), std::move(options)};
}

bool is_help_flag(const std::string& word) {
  return word == "--help" || word == "-h";
}

}  // namespace

Invocation parse_command_line(const std::string& program, std::vector<std::string> words) {
  CLI::App parser("", std::filesystem::path(program).filename().string());
  describe_program(parser);
  const bool asks_help = !words.empty() && words.front() == "help";
  if (asks_help) words.erase(words.begin());
  if (words.empty() || is_help_flag(words.front())) return {.text = parser.help()};
  if (words.front() == "--version") return {.text = parser.version() + "\n"};

  const Command& command = command_named(words.front());
  if (asks_help || std::any_of(words.begin(), std::ranges::find(words, "--"), is_help_flag)) {
    return {.text = parser.get_subcommand(command.name)->help(parser.get_name())};
  }
  refuse_missing_values(command, words);
  try {
    std::ranges::reverse(words);  // as CLI11 wants them
    parser.parse(words);
  } catch (const CLI::RequiredError&) {
    refuse_unknown_options(command, parser.remaining(true));
    const bool is_list = command.positional->count == Positional::one_or_more;
    refuse_usage(command, command.positional->name + (is_list ? "..." : "") + " is missing");
  } catch (const CLI::ParseError& error) {
    refuse_usage(command, error.what());
  }
  return {&command, arguments_of(command, parser, program)};
}

}  // namespace sleepysim
