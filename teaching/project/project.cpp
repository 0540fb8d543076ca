#include "teaching/project/project.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "sim/model/instance.hpp"
#include "support/assets.hpp"
#include "support/input_error.hpp"
#include "support/output_file.hpp"
#include "support/system.hpp"

namespace sleepysim {

namespace {

namespace fs = std::filesystem;

std::string with_each_replaced(std::string text, std::string_view from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

/// Points CMake at the library that is running, be it installed or in a build tree.
std::string find_package_line() {
  const fs::path folder = os::library_folder();
  const bool in_build_tree = fs::exists(folder / "sleepysimConfig.cmake");
  const std::string package = (in_build_tree ? folder : folder / "cmake/sleepysim").string();
  const std::string hint = package.starts_with("/usr/lib") ? "" : " HINTS [==[" + package + "]==]";
  return "find_package(sleepysim REQUIRED" + hint + ")";
}

void check_project_name(const std::string& name, Language language) {
  constexpr std::size_t longest = 60;
  // These name files or rules in CMake's build folder, where the program goes.
  constexpr std::array reserved{"all",      "clean",      "depend",     "help",
                                "Makefile", "CMakeFiles", "preinstall", "default_target"};
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '-' || letter == '_';
  };
  if (name.empty() || name.size() > longest || !std::ranges::all_of(name, is_plain) ||
      std::isalpha(static_cast<unsigned char>(name.front())) == 0) {
    throw InputError({"new"}, "'" + name + "' cannot name a protocol",
                     "Start with a letter, and use up to 60 letters, digits, '-' and '_'");
  }
  const bool is_reserved = language == Language::cpp && std::ranges::count(reserved, name) > 0;
  if (find_protocol(name) != nullptr || is_reserved) {
    throw InputError({"new"}, "the name '" + name + "' is taken", "Try 'my-" + name + "'");
  }
}

void create_empty_folder(const fs::path& folder) {
  std::error_code failure;
  if (fs::exists(folder, failure) &&
      !(fs::is_directory(folder, failure) && fs::is_empty(folder, failure))) {
    throw InputError({folder.string()}, "it exists already", "Name a new or an empty folder");
  }
  fs::create_directories(folder, failure);
  if (failure) {
    throw InputError({folder.string()}, "the folder cannot be made (" + failure.message() + ")",
                     "Choose a place that you can write to");
  }
}

bool belongs_to(Language language, const fs::path& file) {
  if (file.extension() == ".py") return language == Language::python;
  if (file.extension() == ".cpp" || file == "CMakeLists.txt") return language == Language::cpp;
  return true;
}

void write_whole_file(const fs::path& path, const std::string& text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

std::vector<std::string> unpack_template(const std::string& prefix, const fs::path& folder,
                                         Language language) {
  create_empty_folder(folder);
  std::vector<std::string> written;
  for (const std::string& name : asset_names(prefix)) {
    const std::string file = name.substr(prefix.size());
    if (!belongs_to(language, file)) continue;
    const std::string named =
        with_each_replaced(std::string(asset(name)), "PROJECT-NAME", project_name(folder));
    write_whole_file(folder / file, with_each_replaced(named, "find_package(sleepysim REQUIRED)",
                                                       find_package_line()));
    written.push_back(file);
  }
  return written;
}

/// A script by which one handout's commands serve both languages.
std::string lab_script(Language language, const std::vector<std::string>& files) {
  if (language == Language::cpp) return std::string(asset("teaching/project/assets/lab_in_cpp"));
  std::string loads;
  for (const std::string& file : files) {
    if (file.ends_with(".py")) loads += " --load \"$here/" + file + "\"";
  }
  return with_each_replaced(std::string(asset("teaching/project/assets/lab_in_python")),
                            " --load \"$here/PYTHON-FILE\"", loads);
}

}  // namespace

std::vector<std::string> lab_names() {
  std::vector<std::string> names;
  for (const fs::path file : asset_names("labs/")) {
    if (file.filename() == "rubric.yaml") names.push_back(file.parent_path().filename().string());
  }
  return names;
}

bool lab_has_code(const std::string& lab) {
  return std::ranges::any_of(asset_names("labs/" + lab + "/"),
                             [](const std::string& file) { return file.ends_with(".py"); });
}

std::vector<std::string> write_project(const fs::path& folder, Language language) {
  check_project_name(project_name(folder), language);
  return unpack_template(language == Language::cpp ? "teaching/project/assets/project/"
                                                   : "teaching/project/assets/python_project/",
                         folder, language);
}

std::vector<std::string> write_lab(const fs::path& folder, const std::string& lab,
                                   Language language) {
  std::vector<std::string> files = unpack_template("labs/" + lab + "/", folder, language);
  if (!lab_has_code(lab)) return files;
  write_whole_file(folder / "lab", lab_script(language, files));
  std::error_code ignored;  // Where a disk keeps no such rights, `sh lab` still works.
  fs::permissions(folder / "lab",
                  fs::perms::owner_exec | fs::perms::group_exec | fs::perms::others_exec,
                  fs::perm_options::add, ignored);
  files.emplace_back("lab");
  return files;
}

std::string project_name(const fs::path& folder) {
  if (folder.empty()) return "";
  const fs::path whole = fs::absolute(folder).lexically_normal();
  return (whole.has_filename() ? whole : whole.parent_path()).filename().string();
}

}  // namespace sleepysim
