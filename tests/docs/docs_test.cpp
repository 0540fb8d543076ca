// Holds the pages to the program: their commands, quoted output, quoted code and links.
#include <gmock/gmock.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "cli/command.hpp"
#include "tests/docs/page_commands.hpp"
#include "tests/harness/shell.hpp"

namespace sleepysim::testing {
namespace {

namespace fs = std::filesystem;

/// The anchors that GitHub gives a page's headings.
std::set<std::string> anchors_of(const std::string& page) {
  std::set<std::string> anchors;
  for (const std::string_view line : split(page, '\n')) {
    if (!line.starts_with('#') || line.find(' ') == std::string_view::npos) continue;
    std::string anchor = lower_case(line.substr(line.find(' ') + 1));
    std::ranges::replace(anchor, ' ', '-');
    std::erase_if(anchor, [](unsigned char letter) {
      return std::isalnum(letter) == 0 && letter != '-' && letter != '_';
    });
    anchors.insert(anchor);
  }
  return anchors;
}

std::vector<std::string> broken_links(const fs::path& file, const std::string& page) {
  std::vector<std::string> broken;
  for (auto at = page.find("]("); at != std::string::npos; at = page.find("](", at + 1)) {
    const std::string link = page.substr(at + 2, page.find(')', at) - at - 2);
    if (link.empty() || link.find_first_of(": ,&") != std::string::npos) continue;
    const std::vector<std::string_view> parts = split(link, '#');
    const fs::path target = parts[0].empty() ? file : file.parent_path() / parts[0];
    if (!fs::exists(target) ||
        (parts.size() > 1 && !anchors_of(read_file(target)).contains(std::string(parts[1])))) {
      broken.push_back(link);
    }
  }
  return broken;
}

std::vector<std::string> all_pages() {
  std::vector<std::string> pages{"README.md", "CONTRIBUTING.md"};
  for (const char* folder : {"docs", "labs"}) {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
      if (entry.path().extension() == ".md") pages.push_back(entry.path().string());
    }
  }
  std::ranges::sort(pages);
  return pages;
}

class Page : public ::testing::TestWithParam<std::string> {};

TEST_P(Page, CommandsDoAsItSays) {
  const std::string untruths = untruths_of(read_file(GetParam()));
  EXPECT_TRUE(untruths.empty()) << untruths;
}

TEST_P(Page, LinksLeadToFilesAndHeadings) {
  EXPECT_THAT(broken_links(GetParam(), read_file(GetParam())), ::testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Each, Page, ::testing::ValuesIn(all_pages()), [](const auto& page) {
  std::string name = page.param;
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return name;
});

TEST(Docs, AWrongStatusFailsAPage) {
  EXPECT_EQ(untruths_of("```sh\ncat >f <<E\nx\nE\ngrep -q y \\\n f # exits 1\n```"), "");
  EXPECT_NE(untruths_of("```sh\nfalse && true\ntrue\n```"), "");
  EXPECT_NE(untruths_of("```sh\ntrue # exits 1\n```"), "");
}

TEST(Docs, WrongOutputFailsAPage) {
  const auto quoting = [](const std::string& text) {
    return untruths_of("```sh\nseq 4\n```\nIt prints:\n```text\n" + text + "\n```");
  };
  for (const char* right : {"1\n2\n3\n4", "1\n...\n4", "...\n2\n..."})
    EXPECT_EQ(quoting(right), "");
  for (const char* wrong : {"1\n2\n3", "1\n...\n5", "...\n3\n2\n..."})
    EXPECT_NE(quoting(wrong), "");
  EXPECT_NE(untruths_of("```text\nfrom no command\n```"), "");
}

TEST(Docs, ABrokenLinkFailsAPage) {
  EXPECT_THAT(broken_links("README.md", "[a](LICENSE) [b](#licence) [c](#nowhere) [d](none.md)"),
              ::testing::ElementsAre("#nowhere", "none.md"));
}

TEST(Docs, EveryPageIsInTheIndex) {
  const std::string index = read_file("docs/README.md");
  for (const std::string& page : all_pages()) {
    if (!page.starts_with("docs/") || page == "docs/README.md") continue;
    EXPECT_THAT(index, ::testing::HasSubstr("(" + page.substr(page.find('/') + 1))) << page;
  }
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
  std::vector<FencedBlock> quoted = fenced_blocks(read_file("docs/guides/write-a-protocol.md"));
  std::erase_if(quoted, [](const FencedBlock& block) { return block.language != "cpp"; });
  ASSERT_FALSE(quoted.empty());
  for (const FencedBlock& code : quoted) EXPECT_THAT(sources, ::testing::HasSubstr(code.text));
}

}  // namespace
}  // namespace sleepysim::testing
