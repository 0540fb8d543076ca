#include "teaching/grade/submission.hpp"

#include <algorithm>

#include "support/text.hpp"
#include "teaching/grade/fingerprint.hpp"

namespace sleepysim::grading {

namespace {

namespace fs = std::filesystem;

std::vector<std::string> cpp_files_in(const fs::path& folder) {
  std::error_code ignored;
  std::vector<std::string> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().extension() == ".cpp") files.push_back(entry.path().filename().string());
  }
  std::ranges::sort(files);
  return files;
}

/// The name in `strategy: NAME` or `strategy: {kind: NAME}`. Empty if there is none.
std::string name_under(const Node* section, std::string_view key) {
  const Node* node = section != nullptr && section->is_map() ? section->find(key) : nullptr;
  if (node != nullptr && node->is_map()) node = node->find("kind");
  return node != nullptr && node->is_scalar() ? node->text() : "";
}

}  // namespace

std::optional<Language> language_of(const Rubric& rubric, const fs::path& folder) {
  const bool takes_cpp = !rubric.program.empty();
  if (rubric.python.empty()) return takes_cpp ? std::optional(Language::cpp) : std::nullopt;

  std::error_code ignored;
  std::vector<std::string> wanted;
  std::vector<std::string> python;
  for (const PythonFile& file : rubric.python) {
    wanted.push_back(file.path);
    if (fs::exists(folder / file.path, ignored)) python.push_back(file.path);
  }
  const auto cpp = takes_cpp ? cpp_files_in(folder) : std::vector<std::string>{};
  if (!python.empty() && !cpp.empty()) {
    throw InputError({folder.string()},
                     "this folder has code in both Python (" + join(python, ", ") + ") and C++ (" +
                         join(cpp, ", ") + ")",
                     "Move the files of one language out of it");
  }
  if (!python.empty()) return Language::python;
  if (!cpp.empty() || (takes_cpp && fs::exists(folder / rubric.program, ignored))) {
    return Language::cpp;
  }
  throw InputError({folder.string()},
                   "this folder has no code to grade: no " + join(wanted, " or ") +
                       (takes_cpp ? ", and no .cpp file" : ""),
                   "Put your files here, under the starter's names");
}

std::vector<std::string> python_files_of(const Rubric& rubric, const Check& check,
                                         const fs::path& folder) {
  const std::string protocol = name_under(&check.scenario, "protocol");
  const std::string strategy = name_under(check.scenario.find("adversary"), "strategy");
  const auto is_used = [&](const std::string& name) {
    return equal_ignoring_case(name, protocol) || equal_ignoring_case(name, strategy);
  };
  std::vector<std::string> files;
  for (const PythonFile& file : rubric.python) {
    if (std::ranges::any_of(file.names, is_used)) {
      files.push_back((folder / file.path).lexically_normal().string());
    }
  }
  return files;
}

std::string protocol_of(const Check& check) {
  return takes_key(check, "protocol") ? "" : name_under(&check.scenario, "protocol");
}

std::uint64_t digest_of_submission(const Rubric& rubric, const Check& check, const fs::path& folder,
                                   const std::vector<std::string>& loaded) {
  std::vector<fs::path> files(loaded.begin(), loaded.end());
  if (loaded.empty()) {
    for (const std::string& file : python_files_of(rubric, check, folder)) files.emplace_back(file);
    for (const std::string& file : cpp_files_in(folder)) files.push_back(folder / file);
  }
  if (!check.file.empty()) files.push_back(folder / check.file);
  std::string fingerprints;
  for (const fs::path& file : files) fingerprints += fingerprint_of_file(file);
  return Random(0, fingerprints).next();
}

std::vector<std::string> unbuilt_sources(const Rubric& rubric, const fs::path& folder) {
  std::error_code missing;
  const auto built = fs::last_write_time(folder / rubric.program, missing);
  if (rubric.program.empty() || missing) return {};
  std::vector<std::string> sources = cpp_files_in(folder);
  std::erase_if(sources, [&](const std::string& source) {
    return fs::last_write_time(folder / source, missing) <= built;
  });
  return sources;
}

}  // namespace sleepysim::grading
