#include "cli/python_host.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <optional>

#include "adversaries/strategies/registry.hpp"
#include "sim/model/instance.hpp"
#include "sim/model/user_code.hpp"
#include "support/input_error.hpp"
#include "support/system.hpp"

namespace sleepysim {
namespace {

std::optional<PythonHost>& python_host() {
  static std::optional<PythonHost> host;
  return host;
}

std::filesystem::path find_python_launcher() {
  // In a build tree, and then in an installation.
  for (const char* folder : {"python", SLEEPYSIM_PYTHON_FOLDER}) {
    std::filesystem::path launcher = os::library_folder() / folder / "sleepysim/_launch.py";
    if (std::error_code ignored; std::filesystem::exists(launcher, ignored)) return launcher;
  }
  throw InputError({"--load"}, "this sleepysim was built without Python",
                   "Install python3-dev and pybind11-dev, and build it again");
}

void refuse_own_cpp_code() {
  const auto is_users = [](const auto* info) { return !is_built_in(info->make.target_type()); };
  if (std::ranges::any_of(registered_protocols(), is_users) ||
      std::ranges::any_of(strategies::registered(), is_users)) {
    throw InputError({"--load"},
                     "this program's own C++ protocols and strategies cannot run beside Python's",
                     "Load the file with sleepysim itself, or write both in one language");
  }
}

[[noreturn]] void become_python(const std::string& program, std::vector<std::string> words) {
  refuse_own_cpp_code();
  const char* chosen = std::getenv("SLEEPYSIM_PYTHON");
  const std::string interpreter =
      chosen != nullptr && *chosen != '\0' ? chosen : SLEEPYSIM_PYTHON_PROGRAM;
  words.insert(words.begin(), {interpreter, find_python_launcher().string(), program});
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  execvp(interpreter.c_str(), arguments.data());
  throw InputError({"--load"}, "the interpreter " + interpreter + " cannot be started",
                   "Install it, or set SLEEPYSIM_PYTHON to another of the same version");
}

}  // namespace

void set_python_host(PythonHost host) {
  python_host() = std::move(host);
}

void load_python_files(const std::vector<std::string>& files, const std::string& program,
                       const std::vector<std::string>& words) {
  const std::optional<PythonHost>& host = python_host();
  for (const std::string& file : files) {
    if (!host) become_python(program, words);
    host->load(file);
  }
}

std::vector<std::string> command_to_start_again(const std::string& program) {
  const std::optional<PythonHost>& host = python_host();
  return host ? host->command : std::vector{os::program_path(program).string()};
}

}  // namespace sleepysim
