#include "teaching/grade/grade.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/model/limits.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"
#include "teaching/grade/confined.hpp"

namespace sleepysim::grading {

namespace {

namespace fs = std::filesystem;

std::optional<Mark> mark_in_results(const std::string& results) {
  try {
    const Json mark = Json::parse(results).at("tests").at(0).at("extra_data");
    return Mark{mark.at("failure").get<std::string>(), mark.at("scenario").get<std::string>()};
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

Mark mark_in_child(const Rubric& rubric, const fs::path& folder, int number) {
  const fs::path program = rubric.program.empty() ? fs::read_symlink("/proc/self/exe")
                                                  : (folder / rubric.program).lexically_normal();
  if (std::error_code ignored; !fs::is_regular_file(program, ignored)) {
    return {"There is no " + rubric.program + ". Build it: cmake -B build && cmake --build build"};
  }
  const Ending ending =
      run_confined({program.string(), "grade", folder.string(), "--rubric", rubric.file.string(),
                    "--check", std::to_string(number), "--gradescope"},
                   rubric.cpu_seconds);
  if (const auto mark = mark_in_results(ending.result)) return *mark;

  const Check& check = rubric.checks[number - 1];
  const bool is_whole_scenario = !check.search && check.file.empty();
  return {fmt::format("The program {}. To watch it: {} grade --check {}", ending.how,
                      rubric.program.empty() ? "sleepysim" : shell_quote(rubric.program), number),
          is_whole_scenario ? to_yaml(check.scenario) : ""};
}

/// A scenario that names no number comes last.
std::int64_t parties_in(const Mark& mark) {
  const Node document = parse_yaml(mark.scenario, "");
  const Node* parties = document.find("parties");
  const bool named = parties != nullptr && parties->is_scalar();
  return parse_integer(named ? parties->text() : "").value_or(limits::parties);
}

std::string gradescope_output(const Graded& graded) {
  if (graded.mark.passed()) return "";
  std::vector<std::string> parts{graded.mark.failure, graded.check.hint, graded.mark.scenario};
  std::erase(parts, "");
  return join(parts, "\n\n");
}

}  // namespace

int Grade::score() const {
  int sum = 0;
  for (const Graded& graded : checks) sum += graded.score();
  return sum;
}

int Grade::max_score() const {
  int sum = 0;
  for (const Graded& graded : checks) sum += graded.check.points;
  return sum;
}

bool Grade::all_passed() const {
  return std::ranges::all_of(checks, &Mark::passed, &Graded::mark);
}

const Graded* Grade::smallest_failing() const {
  const Graded* smallest = nullptr;
  for (const Graded& graded : checks) {
    if (graded.mark.scenario.empty() || !graded.check.file.empty()) continue;
    if (smallest == nullptr || parties_in(graded.mark) < parties_in(smallest->mark)) {
      smallest = &graded;
    }
  }
  return smallest;
}

Grade grade_folder(const Rubric& rubric, const fs::path& folder) {
  Grade grade{rubric.title};
  for (const Check& check : rubric.checks) {
    const int number = static_cast<int>(grade.checks.size()) + 1;
    grade.checks.push_back({number, check, mark_in_child(rubric, folder, number)});
  }
  return grade;
}

Grade grade_here(const Rubric& rubric, const fs::path& folder, int number) {
  const Check& check = rubric.checks.at(number - 1);
  return {rubric.title, {{number, check, run_check(rubric, check, folder)}}};
}

std::vector<std::string> unbuilt_sources(const Rubric& rubric, const fs::path& folder) {
  std::error_code missing;
  const auto built = fs::last_write_time(folder / rubric.program, missing);
  if (rubric.program.empty() || missing) return {};
  std::vector<std::string> sources;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, missing)) {
    if (entry.path().extension() == ".cpp" && entry.last_write_time(missing) > built) {
      sources.push_back(entry.path().filename().string());
    }
  }
  std::ranges::sort(sources);
  return sources;
}

Json grade_to_json(const Grade& grade) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json checks = Json::array();
  for (const Graded& graded : grade.checks) {
    checks.push_back({{"number", graded.number},
                      {"name", graded.check.name},
                      {"score", graded.score()},
                      {"max_score", graded.check.points},
                      {"failure", or_null(graded.mark.failure)},
                      {"scenario", or_null(graded.mark.scenario)}});
  }
  return {{"version", format_version::result},
          {"title", grade.title},
          {"score", grade.score()},
          {"max_score", grade.max_score()},
          {"checks", checks}};
}

std::string gradescope_results(const Grade& grade) {
  Json tests = Json::array();
  for (const Graded& graded : grade.checks) {
    tests.push_back(
        {{"number", std::to_string(graded.number)},
         {"name", graded.check.name},
         {"score", graded.score()},
         {"max_score", graded.check.points},
         {"status", graded.mark.passed() ? "passed" : "failed"},
         {"output", gradescope_output(graded)},
         {"extra_data", {{"failure", graded.mark.failure}, {"scenario", graded.mark.scenario}}}});
  }
  const Json results = {{"score", grade.score()},
                        {"output", grade.title},
                        {"output_format", "text"},
                        {"test_output_format", "text"},
                        {"extra_data", {{"version", format_version::result}}},
                        {"tests", tests}};
  return results.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace sleepysim::grading
