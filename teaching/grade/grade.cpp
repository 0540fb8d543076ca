#include "teaching/grade/grade.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <nlohmann/json.hpp>

#include "sim/model/limits.hpp"
#include "sim/model/user_code.hpp"
#include "support/format_version.hpp"
#include "support/process.hpp"
#include "support/text.hpp"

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

std::string describe_ending(ExitStatus status, const ProcessLimits& limits) {
  if (status.out_of_cpu_time()) {
    return fmt::format("was stopped after {} s of CPU time", limits.cpu_seconds);
  }
  if (status.out_of_wall_time()) {
    return fmt::format("was stopped because it had not finished after {} s", limits.wall_seconds);
  }
  if (status.signal != 0) return fmt::format("crashed ({})", strsignal(status.signal));
  if (status.code == RunningCode::crash_status) return "crashed in its protocol or strategy";
  if (status.code == ExitStatus::cannot_start) return "could not start: build it again";
  return fmt::format("ended with status {} before the check was done", status.code);
}

Mark mark_in_child(const Rubric& rubric, const fs::path& folder, int number,
                   const fs::path& this_program, const ProcessLimits& limits) {
  const fs::path program =
      rubric.program.empty() ? this_program : fs::absolute(folder / rubric.program);
  if (std::error_code ignored; !rubric.program.empty() && !fs::is_regular_file(program, ignored)) {
    return {"There is no " + rubric.program + ". Build it: cmake -B build && cmake --build build"};
  }
  const ScratchFile results;
  const ExitStatus status = ChildProcess({program.string(), "grade", folder.string(), "--rubric",
                                          rubric.file.string(), "--check", std::to_string(number),
                                          "--gradescope", ProcessStreams::channel_path},
                                         {.channel = results.descriptor()}, limits)
                                .wait();
  if (const auto mark = mark_in_results(results.content())) return *mark;
  const Check& check = rubric.checks[number - 1];
  const bool is_whole_scenario = !check.search && check.file.empty();
  return {fmt::format("The program {}. To watch it: {} grade --check {}",
                      describe_ending(status, limits),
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

Grade grade_folder(const Rubric& rubric, const fs::path& folder, const GradeOptions& options) {
  // The clock only catches a program that blocks. It is generous, so that load changes no grade.
  const int patient_seconds = 10 * rubric.cpu_seconds;
  ProcessLimits limits{rubric.cpu_seconds, patient_seconds, options.memory_bytes, 16U << 20U};
  const auto start = std::chrono::steady_clock::now();
  Grade grade{rubric.title};
  for (const Check& check : rubric.checks) {
    const int number = static_cast<int>(grade.checks.size()) + 1;
    if (options.time) {
      const auto left = *options.time - (std::chrono::steady_clock::now() - start);
      const auto share = left / (std::ssize(rubric.checks) - number + 1) / std::chrono::seconds(1);
      limits.wall_seconds = static_cast<int>(std::clamp<std::int64_t>(share, 1, patient_seconds));
    }
    if (options.on_check) options.on_check(number);
    grade.checks.push_back(
        {number, check, mark_in_child(rubric, folder, number, options.this_program, limits)});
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
                        // So that students see what the compiler said.
                        {"stdout_visibility", "visible"},
                        {"extra_data", {{"version", format_version::result}}},
                        {"tests", tests}};
  return results.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace sleepysim::grading
