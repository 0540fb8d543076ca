#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/labs/lab_folder.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

class InPython : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!has_python()) GTEST_SKIP() << "there is no Python";
  }
};

TEST_F(InPython, ANewProjectNeedsNoCompiler) {
  const TemporaryFolder folder;
  EXPECT_THAT(shell_output(folder.path(), "sleepysim new mine --python"),
              HasSubstr("sleepysim run --load protocol.py scenario.yaml"));
  const auto status_of = [&](const std::string& command) {
    return run_shell(folder.path("mine"), "PATH=" + shell_quote(build_directory().string()) +
                                              " sleepysim " + command + " --load protocol.py")
        .status;
  };
  EXPECT_EQ(status_of("run scenario.yaml"), 0);
  EXPECT_EQ(status_of("delta-check scenario.yaml --deltas 2"), 0);
  EXPECT_EQ(status_of("search --protocol mine --executions 500"), 0);
  EXPECT_EQ(status_of("search --protocol mine --rho 1/3"), 1);
}

/// A protocol of that name which runs `line`, the file's fifth, and then decides its input.
std::string protocol_that_runs(const std::string& name, const std::string& line) {
  return "from sleepysim import *\n@protocol('" + name +
         "')\nclass P(Protocol):\n    def step(self, turn):\n        " + line +
         "\n        turn.decide(turn.input)\n        turn.halt()\n";
}

/// A check and a file for each of them.
Json grade_files(const std::vector<std::string>& sources) {
  const TemporaryFolder folder;
  std::string files;
  std::string checks;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    const std::string name = "p" + std::to_string(index);
    folder.write(name + ".py", sources[index]);
    files += fmt::format("  {0}.py: {0}\n", name);
    checks += "- {name: n, points: 1, scenario: {protocol: " + name +
              ", parties: 2, expect: {agreement: holds}}}\n";
  }
  folder.write("rubric.yaml", "title: t\ncpu_seconds: 1\npython:\n" + files + "checks:\n" + checks);
  return Json::parse(run_sleepysim({"grade", folder.path(), "--json"}).out).at("checks");
}

TEST_F(InPython, BadCodeFailsItsOwnCheckAloneAndIsPlaced) {
  const Json checks = grade_files({
      protocol_that_runs("p0", "while True: print('still here')"),
      protocol_that_runs("p1", "{}[3]"),
      protocol_that_runs("p2", "if True"),
      "\nwhile True: pass\n",
      "",
      protocol_that_runs("p5", "print('x' * 20_000_000)"),
  });
  EXPECT_THAT(checks[0].at("failure"),
              AllOf(HasSubstr("1 s of CPU"), HasSubstr("p0.py:5, in step")));
  EXPECT_THAT(checks[1].at("failure"), HasSubstr("p1.py:5, in step: KeyError"));
  EXPECT_THAT(checks[2].at("failure"), HasSubstr("p2.py:5: SyntaxError"));
  EXPECT_THAT(checks[3].at("failure"), HasSubstr("p3.py:2"));
  EXPECT_THAT(checks[4].at("failure"), HasSubstr("p4.py: the file is empty"));
  EXPECT_EQ(checks[5].at("score"), 1) << checks[5];
}

TEST_F(InPython, AFolderMustBeInOneLanguage) {
  const LabFolder lab("5-your-own", Language::python);
  lab.write("mine.cpp", "");
  const Finished both = lab.grade();
  EXPECT_EQ(both.status, 2);
  EXPECT_THAT(both.err, HasSubstr("both Python (mine.py) and C++ (mine.cpp)"));
  shell_output(lab.path(), "rm mine.py mine.cpp");
  const Finished neither = lab.grade();
  EXPECT_EQ(neither.status, 2);
  EXPECT_THAT(neither.err, HasSubstr("no code to grade"));
}

TEST_F(InPython, LoadStandsInForTheFoldersCode) {
  const LabFolder lab("5-your-own", Language::python);
  shell_output(lab.path(), "mv mine.py other.py");
  EXPECT_EQ(lab.marks("--load other.py").at("score"), 5);
}

TEST_F(InPython, TheGraderKeepsTheStudentsCode) {
  const LabFolder lab("5-your-own", Language::python);
  EXPECT_THAT(lab.grade("--out mine.py").err, HasSubstr("is also an input"));
}

TEST_F(InPython, TheGradescopeScriptPicksTheLanguageAndKeepsTheTeachersFiles) {
  const TemporaryFolder root;
  std::filesystem::create_directories(root.path("source"));
  std::filesystem::copy("labs/1-quorums", root.path("source/lab"));
  root.write("submission/given.py", "syntax error");
  root.write("submission/my lab/Mended.py", "\n1 / 0");
  root.write("submission/stall.yaml", "{parties: 8, adversary: {awake: {0: 0-5}}}");
  const auto results = [&] {
    const std::string script = std::filesystem::absolute("labs/gradescope/run_autograder").string();
    shell_output(root.path(), "mkdir -p results && " + shell_quote(script) + " \"$PWD\"");
    return Json::parse(read_file(root.path("results/results.json")));
  };
  const Json graded = results();
  EXPECT_EQ(graded.at("score"), 15);
  EXPECT_THAT(graded.at("tests").at(3).at("output"), HasSubstr("mended.py:2: ZeroDivisionError"));
  root.write("submission/mended.cpp", "");
  EXPECT_THAT(results().at("output"), HasSubstr("both C++ and Python"));
}

}  // namespace
}  // namespace sleepysim::testing
