#include "teaching/grade/report.hpp"

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "reports/terminal/text_table.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"

namespace sleepysim::grading {

namespace {

std::string hint_of(const Graded& graded) {
  return graded.shows_hint ? graded.check.hint : "";
}

std::string gradescope_output(const Graded& graded) {
  if (graded.mark.passed()) return "";
  std::vector<std::string> parts{graded.mark.failure, hint_of(graded), graded.mark.scenario};
  std::erase(parts, "");
  return join(parts, "\n\n");
}

std::vector<std::string> provenance_notices(const Provenance& provenance) {
  std::vector<std::string> notices;
  const std::string& fingerprint = provenance.fingerprint;
  if (provenance.origin == RubricOrigin::edited) {
    notices.push_back(fmt::format(
        "EDITED: rubric.yaml differs from the lab's own, so this score is not the lab's. Its "
        "fingerprint is {}. A teacher who changed it names it with --rubric.",
        fingerprint));
  } else if (provenance.origin == RubricOrigin::earlier) {
    notices.emplace_back(
        "Note: this rubric came with an earlier sleepysim, and may pass answers that today's "
        "fails. 'sleepysim new' writes today's.");
  } else if (provenance.origin == RubricOrigin::unknown) {
    notices.push_back(fmt::format(
        "Note: this rubric does not come with sleepysim, so edits to it cannot be told. Its "
        "fingerprint is {}.",
        fingerprint));
  }
  for (const std::string& file : provenance.edited) {
    if (file != rubric_name) {
      notices.push_back(fmt::format(
          "EDITED: {} is not as it was given, so the checks that run it may show nothing.", file));
    } else if (provenance.origin != RubricOrigin::edited) {
      notices.emplace_back(
          "EDITED: the submission's rubric.yaml is not as it was given. It was not used.");
    }
  }
  return notices;
}

void add_provenance(const Provenance& provenance, Json& json) {
  constexpr std::array origins{"shipped", "earlier", "teacher", "edited", "unknown"};
  if (provenance.origin != RubricOrigin::shipped) {
    json["rubric"] = {{"origin", origins.at(static_cast<std::size_t>(provenance.origin))},
                      {"fingerprint", provenance.fingerprint}};
  }
  if (!provenance.edited.empty()) json["edited"] = provenance.edited;
}

}  // namespace

std::string grade_text(const Grade& grade) {
  constexpr int detail_indent = 8;
  std::string text = grade.title + "\n\n";
  for (const Graded& graded : grade.checks) {
    text +=
        fmt::format("{:>6}  {}. {}\n", fmt::format("{}/{}", graded.score(), graded.check.points),
                    graded.number, graded.check.name);
    if (graded.mark.passed()) continue;
    text += wrapped(graded.mark.failure, detail_indent);
    if (!hint_of(graded).empty()) text += wrapped("Hint: " + hint_of(graded), detail_indent);
  }
  if (const Graded* smallest = grade.smallest_failing()) {
    text +=
        fmt::format("\nThe smallest failing scenario, from check {} (--out FILE saves it):\n\n{}",
                    smallest->number, smallest->mark.scenario);
  }
  for (const std::string& notice : provenance_notices(grade.provenance))
    text += "\n" + wrapped(notice);
  return text + fmt::format("\nScore: {} of {}\n", grade.score(), grade.max_score());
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
  Json json = {{"version", format_version::result},
               {"title", grade.title},
               {"score", grade.score()},
               {"max_score", grade.max_score()},
               {"checks", checks}};
  add_provenance(grade.provenance, json);
  return json;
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
    if (!graded.mark.sharing_protocol.empty())
      tests.back()["extra_data"]["shares_state"] = graded.mark.sharing_protocol;
  }
  std::vector<std::string> heading = provenance_notices(grade.provenance);
  heading.insert(heading.begin(), grade.title);
  Json extra_data = {{"version", format_version::result}};
  add_provenance(grade.provenance, extra_data);
  const Json results = {{"score", grade.score()},
                        {"output", join(heading, "\n\n")},
                        {"output_format", "text"},
                        {"test_output_format", "text"},
                        // So that students see what the compiler said.
                        {"stdout_visibility", "visible"},
                        {"extra_data", extra_data},
                        {"tests", tests}};
  return results.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace sleepysim::grading
