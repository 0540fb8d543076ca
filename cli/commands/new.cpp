#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "support/format_version.hpp"
#include "teaching/project/project.hpp"

namespace sleepysim {

namespace {

std::string first_commands(const std::string& folder, Language language) {
  return fmt::format(
      fmt::runtime(
          language == Language::cpp
              ? "Next:\n  cd {0}\n  cmake -B build && cmake --build build\n"
                "  build/{1} run scenario.yaml\n  build/{1} search --protocol {1}\n"
              : "Next:\n  cd {0}\n  sleepysim run --load protocol.py scenario.yaml\n"
                "  sleepysim search --load protocol.py --protocol {1} --executions 2000\n"),
      shell_quote(folder), project_name(folder));
}

Output write_new_folder(const Arguments& arguments) {
  const std::string folder = arguments.positionals().front();
  const Language language = arguments.has("python") ? Language::python : Language::cpp;
  std::vector<std::string> files;
  std::vector<std::string> warnings;
  std::string next_steps;
  if (const auto number = arguments.value("lab")) {
    const std::vector<std::string> labs = lab_names();
    const std::string& lab = labs[number->integer(1, std::ssize(labs)) - 1];
    files = write_lab(folder, lab, language);
    next_steps = "The handout is README.md there.\n";
    if (language == Language::python && !lab_has_code(lab)) {
      warnings.emplace_back("--python has no effect: this lab has scenarios to write, and no code");
    }
  } else {
    files = write_project(folder, language);
    next_steps = first_commands(folder, language);
  }
  return {
      .text = "Wrote " + folder + ": " + join(files, " ") + "\n" + next_steps,
      .json =
          [folder, files] {
            return Json{{"version", format_version::result}, {"folder", folder}, {"files", files}};
          },
      .warnings = warnings};
}

const RegisterCommand new_registration({
    .name = "new",
    .summary = "Write a project with a protocol and an adversary of your own, or a lab",
    .positional = Positional{"NAME", "The folder to write, and the name of its protocol"},
    .options = {{"lab", "N", "Write that lab's handout and starter files, from 1 to 7"},
                {"python", "",
                 "Write the code in Python, which needs no compiler, in place of C++"}},
    .run = write_new_folder,
});

}  // namespace

}  // namespace sleepysim
