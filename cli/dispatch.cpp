// Runs the command that was asked for, prints its output, and turns errors into exit statuses.
#include <cstdio>
#include <nlohmann/json.hpp>

#include "cli/command_line.hpp"
#include "cli/python_host.hpp"
#include "reports/page/report.hpp"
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

int execute_command(const Command& command, const Arguments& arguments) {
  arguments.protect_inputs({arguments.positionals().begin(), arguments.positionals().end()});
  std::optional<OutputFile> report;
  if (const auto path = arguments.value("report"); path && command.report) {
    report.emplace(path->text());
  }

  const bool as_json = arguments.has("json");
  const Progress progress(command.name + " is running");
  const Output output = command.run(arguments);
  std::string page;
  if (report) {
    Progress::report("drawing the report");
    page = render_report(command.name, output.report_data ? output.report_data() : output.json());
  }
  const std::string result =
      as_json ? output.json().dump(2, ' ', false, Json::error_handler_t::replace) + "\n"
              : printable_lines(output.text);
  Progress::finish();

  for (const std::string& warning : arguments.unused_options()) print_notice("warning", warning);
  for (const std::string& warning : output.warnings) print_notice("warning", warning);
  if (report) {
    report->write(page);
    report->commit();
  }
  print_result(result);
  return output.status;
}

int dispatch_words(const std::string& program, const std::vector<std::string>& words) {
  const Invocation invocation = parse_command_line(program, words);
  if (invocation.command != nullptr) {
    const std::vector<std::string> files = invocation.arguments.values("load");
    invocation.arguments.protect_inputs({files.begin(), files.end()});
    load_python_files(files, program, words);
    return execute_command(*invocation.command, invocation.arguments);
  }
  print_result(invocation.text);
  return 0;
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
