#include "teaching/grade/grade.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <nlohmann/json.hpp>

#include "sim/model/limits.hpp"
#include "sim/model/user_code.hpp"
#include "support/json.hpp"
#include "support/process.hpp"
#include "support/text.hpp"
#include "teaching/grade/output_tail.hpp"
#include "teaching/grade/submission.hpp"

namespace sleepysim::grading {

namespace {

namespace fs = std::filesystem;

std::optional<Mark> mark_in_results(const std::string& results) {
  try {
    const Json mark = Json::parse(results).at("tests").at(0).at("extra_data");
    return Mark{mark.at("failure").get<std::string>(), mark.at("scenario").get<std::string>(),
                mark.value("shares_state", "")};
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

/// As in ", at mine.py:17, in step". Python writes its stack, innermost first, as time runs out.
std::string place_in_stack(std::string_view errors, const std::vector<std::string>& files) {
  const std::size_t stack = errors.rfind("(most recent call first):");
  if (stack == std::string_view::npos) return "";
  for (const std::string_view frame : split(errors.substr(stack), '\n')) {
    for (const std::string& file : files) {
      const std::string marker = fs::path(file).filename().string() + "\", line ";
      const std::size_t at = frame.find(marker);
      if (at == std::string_view::npos) continue;
      const std::vector<std::string_view> words = split(frame.substr(at + marker.size()), ' ');
      return fmt::format(", at {}:{}, in {}", file, words.front(), words.back());
    }
  }
  return "";
}

Mark mark_in_child(const Rubric& rubric, const fs::path& folder, int number,
                   const GradeOptions& options, const ProcessLimits& limits) {
  const bool is_cpp = options.loaded.empty() && language_of(rubric, folder) == Language::cpp;
  const fs::path built = fs::absolute(folder / rubric.program);
  if (std::error_code ignored; is_cpp && !fs::is_regular_file(built, ignored)) {
    return {"There is no " + rubric.program + ". Build it: cmake -B build && cmake --build build"};
  }
  std::vector<std::string> words = is_cpp ? std::vector{built.string()} : options.this_program;
  words.insert(words.end(), {"grade", folder.string(), "--rubric", rubric.file.string(), "--check",
                             std::to_string(number), "--gradescope", ProcessStreams::channel_path});
  std::string watch = fmt::format("{} grade --check {}",
                                  is_cpp ? shell_quote(rubric.program) : "sleepysim", number);
  for (const std::string& file : options.loaded) {
    words.insert(words.end(), {"--load", file});
    watch += " --load " + shell_quote(file);
  }
  if (!options.secret.empty()) {
    words.push_back("--secret=" + options.secret);
    watch += " --secret SECRET";
  }
  const ScratchFile results;
  OutputTail errors;
  const ProcessStreams streams{.err = is_cpp ? -1 : errors.descriptor(),
                               .channel = results.descriptor()};
  const ExitStatus status = ChildProcess(words, streams, limits).wait();
  if (const auto mark = mark_in_results(results.content())) return *mark;

  const Check& check = rubric.checks[number - 1];
  const std::string place = place_in_stack(
      errors.finish(),
      options.loaded.empty() ? python_files_of(rubric, check, folder) : options.loaded);
  const bool is_whole_scenario = !check.search && !check.seeds && !check.sizes &&
                                 check.group_sizes.empty() && check.file.empty();
  return {fmt::format("The program {}{}. To watch it: {}", describe_ending(status, limits), place,
                      watch),
          is_whole_scenario ? to_yaml(check.scenario) : ""};
}

/// A scenario that names no number comes last.
std::int64_t parties_in(const Mark& mark) {
  const Node document = parse_yaml(mark.scenario, "");
  const Node* parties = document.find("parties");
  const bool named = parties != nullptr && parties->is_scalar();
  return parse_integer(named ? parties->text() : "").value_or(limits::parties);
}

/// Fails it, and returns false, if a check that it needs has failed.
bool apply_needs(const Grade& grade, Graded& graded) {
  for (const int needed : graded.check.needs) {
    if (grade.checks[needed - 1].mark.passed()) continue;
    graded.mark = {fmt::format("It counts only once check {} passes.", needed)};
    graded.shows_hint = false;
    return false;
  }
  return true;
}

/// One check's evidence counts against every check that runs the same protocol.
void spread_shared_state(Grade& grade) {
  for (const Graded& found : std::vector(grade.checks)) {
    if (found.mark.sharing_protocol.empty()) continue;
    for (Graded& graded : grade.checks) {
      if (!graded.mark.sharing_protocol.empty()) {
        graded.shows_hint = false;
      } else if (equal_ignoring_case(protocol_of(graded.check), found.mark.sharing_protocol)) {
        graded.mark = {fmt::format("As check {} found, {}", found.number, found.mark.failure), "",
                       found.mark.sharing_protocol};
        graded.shows_hint = false;
      }
    }
  }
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
    Graded& graded = grade.checks.emplace_back(Graded{number, check, {}});
    if (apply_needs(grade, graded))
      graded.mark = mark_in_child(rubric, folder, number, options, limits);
  }
  spread_shared_state(grade);
  for (Graded& graded : grade.checks) {
    if (graded.mark.passed()) apply_needs(grade, graded);
  }
  return grade;
}

Grade grade_here(const Rubric& rubric, const fs::path& folder, int number,
                 const GradeOptions& options,
                 const std::function<void(const std::vector<std::string>&)>& load_python) {
  const Check& check = rubric.checks.at(number - 1);
  const bool is_python = options.loaded.empty() && language_of(rubric, folder) == Language::python;
  const auto load_code = [&] {
    if (is_python) load_python(python_files_of(rubric, check, folder));
  };
  const std::uint64_t draw =
      Random::mix(digest_of_submission(rubric, check, folder, options.loaded),
                  Random(number, options.secret).next());
  Grade grade{rubric.title, {{number, check, run_check(rubric, check, folder, draw, load_code)}}};
  spread_shared_state(grade);
  return grade;
}

}  // namespace sleepysim::grading
