#include "tests/harness/harness.hpp"

#include "support/process.hpp"
#include "support/system.hpp"

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace sleepysim::testing {

namespace fs = std::filesystem;

std::optional<fs::path> shared_data(const std::string& relative) {
  const fs::path path = fs::absolute("../shared/data") / relative;
  if (!fs::exists(path)) return std::nullopt;
  return path;
}

fs::path build_directory() {
  return os::library_folder();
}

std::string read_file(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

TemporaryFolder::TemporaryFolder() {
  std::string pattern = (fs::temp_directory_path() / "sleepysim-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  root_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

std::string TemporaryFolder::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories((root_ / name).parent_path());
  std::ofstream(root_ / name, std::ios::binary) << bytes;
  return path(name);
}

Finished run_program(const std::vector<std::string>& words) {
  const ScratchFile out;
  const ScratchFile err;
  const ExitStatus status =
      ChildProcess(words, {.out = out.descriptor(), .err = err.descriptor()}).wait();
  return {status.signal == 0 ? status.code : 128 + status.signal, out.content(), err.content()};
}

Finished run_sleepysim(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), (build_directory() / "sleepysim").string());
  return run_program(arguments);
}

}  // namespace sleepysim::testing
