#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/terminal/text_table.hpp"
#include "support/process.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

void expect_refusal(const std::vector<std::string>& words, const std::string& message) {
  const Finished finished = run_sleepysim(words);
  EXPECT_EQ(finished.status, 2) << message;
  EXPECT_EQ(finished.out, "");
  EXPECT_THAT(finished.err, HasSubstr(message));
}

TEST(CommandLine, HelpNamesEveryCommandAndOption) {
  const std::string overview = run_sleepysim({"--help"}).out;
  for (const Command* command : registered_commands()) {
    EXPECT_THAT(overview, HasSubstr("  " + command->name + " "));
    const Finished help = run_sleepysim({command->name, "--help"});
    EXPECT_EQ(help.status, 0);
    for (const Option& option : options_of(*command)) {
      EXPECT_THAT(help.out, HasSubstr("--" + option.name));
    }
  }
  EXPECT_THAT(run_sleepysim({"--version"}).out, ::testing::MatchesRegex("sleepysim [0-9.]+\n"));
}

TEST(CommandLine, RefusesMistakesWithARemedy) {
  expect_refusal({"rnu"}, "Did you mean 'run'?");
  expect_refusal({"run", "--partis", "4"}, "Did you mean '--parties'?");
  expect_refusal({"run", "--parties"}, "--parties: its value is missing");
  expect_refusal({"run", "--trace", "--json"}, "--trace: its value is missing");
  expect_refusal({"run", "a.yaml", "b.yaml"}, "'b.yaml' is one argument too many");
  expect_refusal({"verify"}, "FILE... is missing");
  expect_refusal({"run", "--set", "seed"}, "is not KEY=VALUE");
  expect_refusal({"run", "--protocol", "bb2", "--rho", "2", "--json"}, "--rho: ");
  expect_refusal({"run", "--protocol", "bb2", "--parties", "4", "--explain", "4"}, "--explain: ");
}

TEST(CommandLine, OptionsOverrideTheFileAndTheLastWins) {
  const TemporaryFolder folder;
  const std::string file = folder.write("s.yaml", "protocol: bb2\nparties: 5\n");
  const Finished finished =
      run_sleepysim({"run", "--parties=6", "--set", "adversary.corrupt=[1, 2]", file, "--set",
                     "inputs=7", "--parties", "9", "--json"});
  const Json parties = Json::parse(finished.out).at("parties");
  ASSERT_EQ(parties.size(), 9U);
  EXPECT_EQ(parties[2].at("corrupt"), true);
  EXPECT_EQ(parties[3].at("decision").at("value"), 7);
}

TEST(CommandLine, TellsOfAnOptionThatALaterOneReplaces) {
  const auto warnings = [](std::vector<std::string> words) {
    words.insert(words.begin(), {"run", "--protocol", "bb2"});
    return run_sleepysim(words).err;
  };
  EXPECT_THAT(warnings({"--seed", "1", "--seed", "2"}),
              HasSubstr("seed is given more than once, and only '2' holds"));
  EXPECT_THAT(warnings({"--set", "parties=7", "--parties", "5"}),
              HasSubstr("parties is given more than once, and only '7' holds"));
  EXPECT_EQ(warnings({"--seed", "1", "--set", "seed=1", "--set", "parties=5"}), "");
}

TEST(CommandLine, TellsOfAnOptionThatTheCommandNeverAskedFor) {
  const Arguments arguments("sleepysim", {}, {{"jobs", {"2"}}, {"out", {"a.csv"}}});
  arguments.protect_inputs({});
  EXPECT_EQ(arguments.for_file("s.yaml").jobs(), 2);
  EXPECT_THAT(arguments.unused_options(), ::testing::ElementsAre("--out has no effect here"));
}

TEST(CommandLine, TakesAnyFileNameAsAPositional) {
  for (const std::string name : {"list", "-x.yaml"}) {
    expect_refusal({"RUN", "--", name}, name + ": there is no such file");
    expect_refusal({"verify", "scenarios/ba-bound-g1.yaml", "--", name},
                   name + ": there is no such file");
  }
  expect_refusal({"run", "list"}, "list: there is no such file");
  EXPECT_THAT(run_sleepysim(
                  {"verify", "scenarios/ba-bound-g1.yaml", "--json", "scenarios/ba-bound-g2.yaml"})
                  .out,
              HasSubstr("ba-bound-g2.yaml"));
}

TEST(CommandLine, ShowsProgressOnATerminalOnly) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  ASSERT_TRUE(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
  const int screen = open(ptsname(terminal), O_WRONLY | O_NOCTTY);
  // The command waits for its scenario, and so runs for as long as the test needs.
  std::array<int, 2> input{};
  ASSERT_EQ(pipe(input.data()), 0);
  const ChildProcess child({(build_directory() / "sleepysim").string(), "run", "/dev/stdin"},
                           {.in = input[0], .err = screen}, {.wall_seconds = 60});
  close(screen);
  std::string shown(100, '\0');
  EXPECT_GT(read(terminal, shown.data(), shown.size()), 0);
  EXPECT_THAT(shown, HasSubstr(" s: run is running"));
  for (const int descriptor : {terminal, input[0], input[1]}) close(descriptor);

  EXPECT_EQ(run_sleepysim({"demo"}).err, "");
}

TEST(CommandLine, NeverWritesOverAnInput) {
  const TemporaryFolder folder;
  const std::string scenario = "protocol: bb2\nnetwork: {platform: matrix.csv}\n";
  const std::string file = folder.write("s.yaml", scenario);
  const std::string matrix = folder.write("matrix.csv", ",a,b\na,0,10\nb,10,0\n");
  std::filesystem::create_symlink(file, folder.path("link"));

  expect_refusal({"run", file, "--report", folder.path("link")}, "is also an input");
  expect_refusal({"run", file, "--trace", matrix}, "is also an input");
  expect_refusal({"run", file, "--trace", folder.path("x"), "--report", folder.path("./x")},
                 "a file of its own");
  EXPECT_EQ(read_file(file), scenario);
}

TEST(CommandLine, AFailedRunLeavesAnOldReportAlone) {
  const TemporaryFolder folder;
  const std::string report = folder.write("r.html", "old");
  expect_refusal({"run", "--protocol", "nonesuch", "--report", report}, "nonesuch");
  EXPECT_EQ(read_file(report), "old");
  expect_refusal({"demo", "--report", folder.path("missing/r.html")}, "does not exist");
}

TEST(CommandLine, CompletesCommandsOptionsAndProtocols) {
  const TemporaryFolder folder;
  const std::string script = folder.write("completion", run_sleepysim({"completion"}).out);
  const auto complete = [&](const std::string& words) {
    return run_program({"bash", "-c",
                        "source " + script + "; COMP_WORDS=(sleepysim " + words +
                            "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
                            "_sleepysim_complete_sleepysim; echo \"${COMPREPLY[*]}\""})
        .out;
  };
  EXPECT_EQ(complete("veri"), "verify\n");
  EXPECT_EQ(complete("run --expl"), "--explain\n");
  EXPECT_EQ(complete("run --protocol bb2-u"), "bb2-up\n");
}

TEST(TextTable, AlignsByCharactersAndWrapsAtSpaces) {
  TextTable table({"site", "n"});
  table.add({"Zürich", "120"});
  table.align_right({1});
  EXPECT_EQ(table.text(1), " site      n\n Zürich  120\n");
  const std::string word(60, 'x');
  EXPECT_EQ(wrapped(word + " a " + word, 2), "  " + word + " a\n  " + word + "\n");
}

}  // namespace
}  // namespace sleepysim::testing
