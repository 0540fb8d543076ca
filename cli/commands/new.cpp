#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "support/format_version.hpp"
#include "teaching/project/project.hpp"

namespace sleepysim {

namespace {

Output write_new_folder(const Arguments& arguments) {
  const std::string folder = arguments.positionals().front();
  std::vector<std::string> files;
  std::string next_steps;
  if (const auto lab = arguments.value("lab")) {
    const std::vector<std::string> labs = lab_names();
    files = write_lab(folder, labs[lab->integer(1, std::ssize(labs)) - 1]);
    next_steps = "The handout is README.md there.\n";
  } else {
    files = write_project(folder);
    next_steps = fmt::format(
        "Next:\n  cd {0}\n  cmake -B build && cmake --build build\n  build/{1} run scenario.yaml\n"
        "  build/{1} search --protocol {1}\n",
        shell_quote(folder), project_name(folder));
  }
  std::string text = "Wrote " + folder + ":";
  for (const std::string& file : files) text += " " + file;
  return {.text = text + "\n" + next_steps, .json = [folder, files] {
            return Json{{"version", format_version::result}, {"folder", folder}, {"files", files}};
          }};
}

const RegisterCommand new_registration({
    .name = "new",
    .summary = "Write a project with a protocol and an adversary of your own, or a lab",
    .positional = Positional{"NAME", "The folder to write, and the name of its protocol"},
    .options = {{"lab", "N", "Write that lab's handout and starter files, from 1 to 5"}},
    .run = write_new_folder,
});

}  // namespace

}  // namespace sleepysim
