// Runs the command that was asked for, prints its output, and turns errors into exit statuses.
#include <algorithm>
#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/command_line.hpp"
#include "reports/page/report.hpp"
#include "reports/terminal/text_table.hpp"
#include "sim/model/instance.hpp"
#include "sleepysim/main.hpp"
#include "support/output_file.hpp"

namespace sleepysim {

namespace {

constexpr int bad_input_status = 2;
constexpr int internal_error_status = 3;

/// So that no input can steer the terminal.
std::string printable_lines(const std::string& text) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(text, '\n')) lines.push_back(printable(line));
  return join(lines, "\n");
}

void print_result(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError({}, "standard output cannot be written", "Check where it leads");
  }
}

void print_notice(const std::string& label, const std::string& text) {
  std::fputs((label + ": " + printable_lines(text) + "\n").c_str(), stderr);
}

std::string program_help(const std::string& program) {
  TextTable table;
  for (const Command* command : registered_commands()) {
    table.add({command->name + " " + command->positional, command->summary});
  }
  return "Simulates Byzantine broadcast and agreement in the sleepy model.\n\nUsage: " + program +
         " COMMAND [OPTIONS]\n\n" + table.text(2) + "\nStart with '" + program +
         " demo'. 'COMMAND --help' lists a command's options.\n"
         "Exit status: 0 all holds, 1 a property or expectation fails, 2 bad input, 3 internal "
         "error.\n";
}

const Command& command_named(const std::string& word) {
  if (word.starts_with('-')) {
    throw InputError({}, "'" + word + "' stands where a command should",
                     "Put the command first, as in 'run " + word + "'");
  }
  std::vector<std::string> names;
  for (const Command* command : registered_commands()) {
    if (equal_ignoring_case(command->name, word)) return *command;
    names.push_back(command->name);
  }
  throw InputError({}, "unknown command " + in_quotes(word), suggest_name(word, names));
}

int execute_command(const Command& command, const Arguments& arguments) {
  arguments.protect_inputs({arguments.positionals().begin(), arguments.positionals().end()});
  std::optional<OutputFile> report;
  if (const auto path = arguments.value("report"); path && command.report) {
    report.emplace(path->text());
  }

  const Output output = command.run(arguments);
  for (const std::string& warning : output.warnings) print_notice("warning", warning);
  if (report) {
    report->write(
        render_report(command.name, output.report_data ? output.report_data() : output.json()));
    report->commit();
  }
  print_result(arguments.has("json")
                   ? output.json().dump(2, ' ', false, Json::error_handler_t::replace) + "\n"
                   : printable_lines(output.text));
  return output.status;
}

bool asks_for_help(const std::string& word) {
  return word == "--help" || word == "-h";
}

int dispatch_words(const std::string& program, std::vector<std::string> words) {
  const std::string name = std::filesystem::path(program).filename().string();
  if (!words.empty() && words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  if (words.empty() || asks_for_help(words.front())) {
    print_result(program_help(name));
    return 0;
  }
  if (words.front() == "--version") {
    print_result("sleepysim " SLEEPYSIM_VERSION "\n");
    return 0;
  }
  const Command& command = command_named(words.front());
  words.erase(words.begin());
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), asks_for_help)) {
    print_result(CommandLine::help(command, name));
    return 0;
  }
  return execute_command(command, CommandLine::parse(command, program, std::move(words)));
}

}  // namespace

int run_command_line(int argc, const char* const* argv) {
  try {
    if (argc < 1) return dispatch_words("sleepysim", {});
    return dispatch_words(argv[0], {argv + 1, argv + argc});
  } catch (const InputError& error) {
    print_notice("error", error.what());
    return bad_input_status;
  } catch (const ProtocolFault& error) {
    print_notice("error in the protocol", error.what());
    return bad_input_status;
  } catch (const ForbiddenMove& error) {
    print_notice("error in the adversary", error.what());
    return bad_input_status;
  } catch (const std::bad_alloc&) {
    print_notice("internal error", "out of memory. Try fewer parties or rounds.");
  } catch (const std::exception& error) {
    print_notice("internal error", error.what());
  } catch (...) {
    print_notice("internal error", "an exception of an unknown type");
  }
  return internal_error_status;
}

}  // namespace sleepysim
