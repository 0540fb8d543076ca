#include "teaching/grade/grade.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/python_host.hpp"
#include "support/output_file.hpp"
#include "teaching/grade/report.hpp"
#include "teaching/grade/submission.hpp"

namespace sleepysim {

namespace {

grading::Rubric rubric_to_grade_by(const Arguments& arguments,
                                   const std::filesystem::path& folder) {
  std::error_code ignored;
  const auto given = arguments.value("rubric");
  const std::filesystem::path file =
      given ? given->text() : (folder / grading::rubric_name).string();
  if (!std::filesystem::is_directory(folder, ignored) ||
      (!given && !std::filesystem::exists(file, ignored))) {
    throw InputError({folder.string()}, "this is not a lab's folder",
                     "Name the folder that holds rubric.yaml; 'new FOLDER --lab 1' writes one");
  }
  grading::Rubric rubric = grading::load_rubric(file);
  std::vector<std::filesystem::path> inputs{file, folder / grading::rubric_name,
                                            folder / rubric.program};
  for (const grading::Check& check : rubric.checks) inputs.push_back(folder / check.file);
  for (const grading::PythonFile& code : rubric.python) inputs.push_back(folder / code.path);
  arguments.protect_inputs(inputs);
  return rubric;
}

grading::GradeOptions grade_options(const Arguments& arguments, const grading::Rubric& rubric) {
  constexpr std::uint64_t least_memory = 100'000'000;
  grading::GradeOptions options{command_to_start_again(arguments.program_path().string()),
                                arguments.values("load")};
  if (const auto secret = arguments.value("secret")) options.secret = secret->text();
  options.on_check = [checks = rubric.checks.size()](int number) {
    Progress::report(fmt::format("check {} of {}", number, checks));
  };
  if (const auto memory = arguments.value("memory")) {
    options.memory_bytes = memory->bytes();
    if (options.memory_bytes < least_memory) {
      memory->fail("no check can run in so little", "Give at least " + format_bytes(least_memory));
    }
  }
  if (const auto time = arguments.value("time")) {
    options.time = std::chrono::nanoseconds(time->nanoseconds());
    if (*options.time < std::chrono::seconds(rubric.checks.size())) {
      time->fail("that is less than a second for each check", "Give more, such as 400s");
    }
  }
  return options;
}

/// Loading Python may start this command afresh, so it must not have opened a file yet.
grading::Grade grade_one_check(const Arguments& arguments, const grading::Rubric& rubric,
                               const std::string& folder, const Node& only) {
  if (arguments.has("time") || arguments.has("memory")) {
    only.fail("a single check runs without limits", "Leave out --time and --memory");
  }
  const auto number = static_cast<int>(only.integer(1, std::ssize(rubric.checks)));
  std::vector<std::string> words{"grade"};
  for (const std::string option : {"rubric", "out", "gradescope", "check", "secret"}) {
    if (const auto value = arguments.value(option))
      words.push_back("--" + option + "=" + value->text());
  }
  if (arguments.has("json")) words.emplace_back("--json");
  words.insert(words.end(), {"--", folder});
  return grading::grade_here(rubric, folder, number, grade_options(arguments, rubric),
                             [&](const std::vector<std::string>& files) {
                               load_python_files(files, arguments.program_path().string(), words);
                             });
}

Output grade_lab(const Arguments& arguments) {
  const std::string folder = arguments.positionals().empty() ? "." : arguments.positionals()[0];
  const grading::Rubric rubric = rubric_to_grade_by(arguments, folder);
  std::optional<grading::Grade> single;
  if (const auto only = arguments.value("check")) {
    single = grade_one_check(arguments, rubric, folder, *only);
  }
  std::optional<OutputFile> results;
  if (const auto path = arguments.value("gradescope")) results.emplace(path->text());
  std::optional<OutputFile> scenario;
  if (const auto path = arguments.value("out")) scenario.emplace(path->text());

  grading::Grade grade =
      single ? *single : grading::grade_folder(rubric, folder, grade_options(arguments, rubric));
  grade.provenance = grading::provenance_of(rubric, folder, arguments.has("rubric"));
  if (results) {
    results->write(grading::gradescope_results(grade));
    results->commit();
  }
  const grading::Graded* smallest = grade.smallest_failing();
  if (scenario && smallest != nullptr) {
    scenario->write(smallest->mark.scenario);
    scenario->commit();
  }

  Output output{.status = grade.all_passed() ? 0 : 1,
                .text = grading::grade_text(grade),
                .json = [grade] { return grading::grade_to_json(grade); }};
  for (const std::string& source : grading::unbuilt_sources(rubric, folder)) {
    output.warnings.push_back(source + " is newer than the program. Run: cmake --build build");
  }
  return output;
}

const RegisterCommand grade_registration({
    .name = "grade",
    .summary = "Grade a lab",
    .positional = Positional{"FOLDER", "The lab; by default the current folder",
                             Positional::at_most_one},
    .options = {{"rubric", "FILE", "In place of the folder's rubric.yaml"},
                {"secret", "TEXT", "Draw other sizes and seeds than students can"},
                {"out", "FILE", "Save the smallest failing scenario"},
                {"gradescope", "FILE", "Write Gradescope's results.json"},
                {"time", "DURATION", "The time for all checks together, as in 400s"},
                {"memory", "SIZE", "The memory for each check; 2GB by default"},
                {"check", "N", "Run that check alone, in this process and without limits"}},
    .run = grade_lab,
});

}  // namespace

}  // namespace sleepysim
