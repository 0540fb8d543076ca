// A lab as a student has it.
#pragma once

#include <nlohmann/json.hpp>

#include "support/json.hpp"
#include "teaching/language.hpp"
#include "tests/harness/shell.hpp"

namespace sleepysim::testing {

inline bool has_python() {
  return std::filesystem::exists(build_directory() / "python/sleepysim/_launch.py");
}

inline bool has_solutions() {
  return std::filesystem::exists("labs/solutions");
}

class LabFolder : public TemporaryFolder {
 public:
  /// Writes the starter of a lab such as "1-quorums".
  LabFolder(std::string lab, Language language) : lab_(std::move(lab)), language_(language) {
    shell_output(path(), "sleepysim new . --lab " + lab_.substr(0, 1) +
                             (language == Language::python ? " --python" : ""));
  }

  void solve() const {
    for (const auto& entry : std::filesystem::directory_iterator("labs/solutions/" + lab_)) {
      if (entry.path().extension() == (language_ == Language::cpp ? ".py" : ".cpp")) continue;
      const std::string name = entry.path().filename().string();
      // Writing it anew would have it compiled again.
      if (read_file(path(name)) != read_file(entry.path())) write(name, read_file(entry.path()));
    }
  }

  /// Throws unless the file has that text.
  void replace(const std::string& file, const std::string& text, const std::string& with) const {
    std::string content = read_file(path(file));
    const std::size_t at = content.find(text);
    if (at == std::string::npos) throw std::runtime_error(file + " lacks: " + text);
    write(file, content.replace(at, text.size(), with));
  }

  /// By the lab's own script where there is one, which builds C++ first.
  Finished grade(const std::string& options = "") const {
    const bool has_script = std::filesystem::exists(path("lab"));
    return run_shell(path(), (has_script ? "./lab grade " : "sleepysim grade ") + options);
  }

  Json marks(const std::string& options = "") const {
    const Finished graded = grade("--json " + options);
    if (graded.status > 1) throw std::runtime_error(graded.err);
    return Json::parse(graded.out);
  }

 private:
  std::string lab_;
  Language language_;
};

}  // namespace sleepysim::testing
