// Runs the commands in the pages' `sh` blocks. A command that should fail ends in "# exits N".
#include <gmock/gmock.h>

#include <algorithm>
#include <cctype>

#include "cli/command.hpp"
#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> fenced_blocks(const std::string& page, const std::string& language) {
  std::vector<std::string> blocks;
  std::optional<std::size_t> indent;
  for (const std::string_view line : split(page, '\n')) {
    if (!indent && trim(line) == "```" + language) {
      indent = line.find('`');
      blocks.emplace_back();
    } else if (trim(line) == "```") {
      indent.reset();
    } else if (indent) {
      blocks.back() += std::string(line.substr(std::min(*indent, line.size()))) + "\n";
    }
  }
  return blocks;
}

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

/// One shell runs a whole page, so that `cd` and files carry over from block to block.
Finished run_commands_of(const std::string& page) {
  std::string script;
  for (const std::string& block : fenced_blocks(page, "sh")) {
    for (const std::string& command : commands_in(block)) {
      script += with_status_check(command);
    }
  }
  if (script.empty()) return {};

  const TemporaryFolder scratch;
  for (const fs::directory_entry& entry : fs::directory_iterator(".")) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with('.') || name.starts_with("build") || name == "node_modules") continue;
    fs::copy(entry, scratch.path(name),
             fs::copy_options::recursive | fs::copy_options::copy_symlinks);
  }
  fs::create_directory(scratch.path("build"));
  fs::create_symlink(build_directory() / "sleepysim", scratch.path("build/sleepysim"));
  return run_shell(scratch.path(), script);
}

std::vector<std::string> all_pages() {
  std::vector<std::string> pages{"README.md"};
  for (const char* folder : {"docs", "labs"}) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
      if (entry.path().extension() == ".md") pages.push_back(entry.path().string());
    }
  }
  std::ranges::sort(pages);
  return pages;
}

class Page : public ::testing::TestWithParam<std::string> {};

TEST_P(Page, CommandsEndAsItSays) {
  const Finished finished = run_commands_of(read_file(GetParam()));
  EXPECT_EQ(finished.status, 0) << finished.err;
}

TEST_P(Page, LinksLeadToFiles) {
  const std::string page = read_file(GetParam());
  for (auto at = page.find("]("); at != std::string::npos; at = page.find("](", at + 1)) {
    const std::string target = page.substr(at + 2, page.find_first_of(")#", at) - at - 2);
    if (target.empty() || target.find_first_of(": ,") != std::string::npos) continue;
    EXPECT_TRUE(fs::exists(fs::path(GetParam()).parent_path() / target)) << target;
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Page, ::testing::ValuesIn(all_pages()), [](const auto& page) {
  std::string name = page.param;
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return name;
});

TEST(Docs, AWrongStatusFailsAPage) {
  EXPECT_EQ(run_commands_of("```sh\ncat >f <<E\nx\nE\ngrep -q y \\\n f # exits 1\n```").status, 0);
  EXPECT_NE(run_commands_of("```sh\nfalse && true\ntrue\n```").status, 0);
  EXPECT_NE(run_commands_of("```sh\ntrue # exits 1\n```").status, 0);
}

TEST(Docs, EveryCommandIsListed) {
  const std::string page = read_file("docs/reference/commands.md");
  for (const Command* command : registered_commands()) {
    EXPECT_THAT(page, ::testing::HasSubstr("| `" + command->name)) << command->name;
  }
}

TEST(Docs, TheGuideQuotesTheProjectThatNewWrites) {
  const std::string sources = read_file("teaching/project/assets/project/protocol.cpp") +
                              read_file("teaching/project/assets/project/adversary.cpp");
  const std::vector<std::string> quoted =
      fenced_blocks(read_file("docs/guides/write-a-protocol.md"), "cpp");
  ASSERT_FALSE(quoted.empty());
  for (const std::string& code : quoted) EXPECT_THAT(sources, ::testing::HasSubstr(code));
}

}  // namespace
}  // namespace sleepysim::testing
