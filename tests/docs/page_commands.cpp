#include "tests/docs/page_commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

namespace fs = std::filesystem;

/// A command goes on for as long as bash finds it unfinished, as in a loop or a here-document.
std::vector<std::string> commands_in(const std::string& block) {
  std::vector<std::string> commands;
  std::string command;
  for (const std::string_view line : split(block, '\n')) {
    if (command.empty() && (trim(line).empty() || trim(line).starts_with('#'))) continue;
    command += std::string(line) + "\n";
    if (line.ends_with('\\') || !run_program({"bash", "-nc", command}).err.empty()) continue;
    commands.push_back(std::exchange(command, ""));
  }
  if (!command.empty()) commands.push_back(command);
  return commands;
}

std::string with_status_check(const std::string& command) {
  const std::string marker = "# exits ";
  const std::size_t at = command.find(marker);
  const std::string status = at == std::string::npos ? "0" : command.substr(at + marker.size(), 1);
  return command + "status=$?; [ $status = " + status + " ] || { echo \"status $status from:\" " +
         shell_quote(command) + " >&2; exit 1; }\n";
}

void copy_source_tree(const TemporaryFolder& scratch) {
  for (const fs::directory_entry& entry : fs::directory_iterator(".")) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with('.') || name.starts_with("build") || name == "node_modules") continue;
    fs::copy(entry, scratch.path(name),
             fs::copy_options::recursive | fs::copy_options::copy_symlinks);
  }
  fs::create_directory(scratch.path("build"));
  fs::create_symlink(build_directory() / "sleepysim", scratch.path("build/sleepysim"));
}

bool lines_match(std::span<const std::string_view> quoted,
                 std::span<const std::string_view> printed) {
  if (quoted.empty()) return printed.empty();
  if (trim(quoted.front()) == "...") {
    return lines_match(quoted.subspan(1), printed) ||
           (!printed.empty() && lines_match(quoted, printed.subspan(1)));
  }
  return !printed.empty() && trim(quoted.front()) == trim(printed.front()) &&
         lines_match(quoted.subspan(1), printed.subspan(1));
}

bool is_quoted_from(const std::string& quoted, const std::string& printed) {
  return lines_match(split(trim(quoted), '\n'), split(trim(printed), '\n'));
}

}  // namespace

std::vector<FencedBlock> fenced_blocks(const std::string& page) {
  std::vector<FencedBlock> blocks;
  std::optional<std::size_t> indent;
  for (const std::string_view line : split(page, '\n')) {
    if (!indent && trim(line).starts_with("```")) {
      indent = line.find('`');
      blocks.push_back({std::string(trim(line).substr(3))});
    } else if (trim(line) == "```") {
      indent.reset();
    } else if (indent) {
      blocks.back().text += std::string(line.substr(std::min(*indent, line.size()))) + "\n";
    }
  }
  return blocks;
}

std::string untruths_of(const std::string& page) {
  const std::vector<FencedBlock> blocks = fenced_blocks(page);
  const TemporaryFolder logs;
  const auto log = [&](std::size_t block, const char* stream) {
    return logs.path(fmt::format("{}.{}", block, stream));
  };
  std::string script;
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    if (blocks[block].language != "sh") continue;
    script += fmt::format("exec >{} 2>{}\n", shell_quote(log(block, "out")),
                          shell_quote(log(block, "err")));
    for (const std::string& command : commands_in(blocks[block].text))
      script += with_status_check(command);
  }
  int status = 0;
  if (!script.empty()) {
    const TemporaryFolder scratch;
    copy_source_tree(scratch);
    status = run_shell(scratch.path(), script).status;
  }

  std::string untruths;
  std::string out;
  std::string err;
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    const auto& [language, text] = blocks[block];
    if (language == "sh") {
      if (!fs::exists(log(block, "out"))) break;
      out = read_file(log(block, "out"));
      err = read_file(log(block, "err"));
    } else if (language == "text" && !is_quoted_from(text, out) &&
               !is_quoted_from(text, err + out)) {
      untruths += fmt::format("The page quotes:\n{}But the commands print:\n{}{}", text, err, out);
    }
  }
  return status == 0 ? untruths
                     : fmt::format("{}The commands end with status {}:\n{}", untruths, status, err);
}

}  // namespace sleepysim::testing
