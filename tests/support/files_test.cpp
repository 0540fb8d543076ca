#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include "support/csv.hpp"
#include "support/output_file.hpp"
#include "support/table_reader.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"
#include "tests/harness/harness.hpp"
#include "tests/support/refusal.hpp"

namespace sleepysim::testing {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

void write_through_output_file(const std::string& path, const std::string& text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

TEST(TextFile, ReadsEveryEncodingAlike) {
  const TemporaryFolder folder;
  for (const std::string& bytes :
       {"a\xc3\xa9\n"s, "\xef\xbb\xbf\x61\xc3\xa9\r\n"s, "a\xe9\r"s,
        "\xff\xfe\x61\0\xe9\0\r\0\n\0"s, "\xfe\xff\0a\0\xe9\0\n"s, "a\0\xe9\0\n\0"s}) {
    EXPECT_EQ(read_text_file(folder.write("f", bytes), 100), "a\u00e9\n") << printable(bytes);
  }
}

TEST(TextFile, LeavesOutAMarkdownFence) {
  const TemporaryFolder folder;
  EXPECT_EQ(read_text_file(folder.write("f", "```yaml\na: 1\n```\n"), 100), "\na: 1\n");
}

TEST(TextFile, FollowsADeclaration) {
  const TemporaryFolder folder;
  EXPECT_EQ(read_text_file(folder.write("f", "# coding: koi8-r\n\xc4\xc1"), 100),
            "# coding: koi8-r\n\u0434\u0430");
  EXPECT_THAT(
      refusal([&] { read_text_file(folder.write("f", "<?xml encoding='runes'?>\xc4"), 100); }),
      HasSubstr("the encoding 'runes' is unknown"));
}

TEST(TextFile, KeepsLinesAndOffsetsAcrossBlocks) {
  const TemporaryFolder folder;
  std::string bytes;
  for (int number = 1; number <= 40'000; ++number) bytes += std::to_string(number) + "\r\n";
  TextFile file(folder.write("f", bytes), bytes.size());
  TextLine line;
  while (file.read_line(line)) {
    ASSERT_EQ(line.text, std::to_string(line.number));
    ASSERT_EQ(bytes.substr(line.offset, line.end - line.offset), line.text + "\r\n");
  }
  EXPECT_EQ(line.number, 40'000);
  file.seek(3);
  ASSERT_TRUE(file.read_line(line));
  EXPECT_EQ(line.text, "2");
}

TEST(TextFile, RefusesWhatIsNoText) {
  const TemporaryFolder folder;
  const auto why = [](const std::string& path) {
    return refusal([&] { read_text_file(path, 10); });
  };
  EXPECT_THAT(why(folder.path("absent")), HasSubstr("absent: there is no such file"));
  EXPECT_THAT(why(folder.path()), HasSubstr("this is a folder"));
  EXPECT_THAT(why(folder.write("f", " \n")), HasSubstr("empty"));
  EXPECT_THAT(why(folder.write("f", "PK\3\4\0\0"s)), HasSubstr("not a text file, but a ZIP"));
  EXPECT_THAT(why(folder.write("f", "\x1f\x8b\x08 and much more")), HasSubstr("gzip"));
  EXPECT_THAT(why(folder.write("f", "abc\0d"s)), HasSubstr("not a text file"));
  EXPECT_THAT(why(folder.write("f", "\xc3\xa9\n\xe9\n")), HasSubstr("f:2: this line has a byte"));
  EXPECT_THAT(why(folder.write("f", "eleven long")), HasSubstr("limit of 10 B"));
}

TEST(OutputFile, ReplacesAFileOnlyOnCommit) {
  const TemporaryFolder folder;
  const std::string path = folder.write("f", "old");
  OutputFile(path).write("half");
  EXPECT_EQ(read_file(path), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
  write_through_output_file(path, "new");
  EXPECT_EQ(read_file(path), "new");
}

TEST(OutputFile, KeepsLinksAndPermissions) {
  const TemporaryFolder folder;
  const auto private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder.write("target", "old"), private_file);
  fs::create_symlink("target", folder.path("link"));
  write_through_output_file(folder.path("link"), "new");
  EXPECT_TRUE(fs::is_symlink(folder.path("link")));
  EXPECT_EQ(read_file(folder.path("target")), "new");
  EXPECT_EQ(fs::status(folder.path("target")).permissions(), private_file);
}

TEST(OutputFile, AppendsThroughADescriptorAsTheShellSetItUp) {
  const TemporaryFolder folder;
  const int descriptor = open(folder.write("log", "one ").c_str(), O_WRONLY | O_APPEND);
  write_through_output_file("/dev/fd/" + std::to_string(descriptor), "two");
  close(descriptor);
  EXPECT_EQ(read_file(folder.path("log")), "one two");
}

TEST(OutputFile, RefusesBeforeTheWorkStarts) {
  const TemporaryFolder folder;
  const auto why = [](const std::string& path) {
    return refusal([&] { const OutputFile file(path); });
  };
  EXPECT_THAT(why(folder.path()), HasSubstr("this is a folder"));
  EXPECT_THAT(why(folder.path("absent/f")), HasSubstr("its folder does not exist"));
  fs::permissions(folder.write("kept", "old"), fs::perms::owner_read);
  EXPECT_THAT(why(folder.path("kept")), HasSubstr("read-only"));
}

TEST(Text, StaysTextInCellsShellsAndTerminals) {
  const std::string row = csv_row({"=1+1", "-3.5", "@x", "a,\"b\"", "x\ny"});
  EXPECT_EQ(row, "'=1+1,-3.5,'@x,\"a,\"\"b\"\"\",x\\x0ay\n");
  EXPECT_THAT(split_cells(trim(row)), ElementsAre("'=1+1", "-3.5", "'@x", "a,\"b\"", "x\\x0ay"));
  const std::string word = "it's $HOME * \"here\"";
  EXPECT_EQ(run_program({"sh", "-c", "printf %s " + shell_quote(word)}).out, word);
  EXPECT_EQ(printable("\x1b[0m\u00e9\xff"), "\\x1b[0m\u00e9\\xff");
}

TEST(Text, FormatsFiguresAndFindsNearNames) {
  EXPECT_EQ(format_thousands(1234567), "1,234,567");
  EXPECT_EQ(format_duration(41'720'000), "41.7 ms");
  EXPECT_EQ(format_duration(999'900'000), "1 s");
  EXPECT_EQ(format_duration(200'000'000'000), "3 min 20 s");
  EXPECT_EQ(format_bytes(9'120'000), "9.12 MB");
  EXPECT_EQ(nearest_name("Protcol", {"parties", "protocol"}), "protocol");
  EXPECT_EQ(nearest_name("banana", {"parties", "protocol"}), std::nullopt);
}

}  // namespace
}  // namespace sleepysim::testing
