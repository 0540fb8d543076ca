// The folders that `sleepysim new` writes.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "teaching/language.hpp"

namespace sleepysim {

/// The built-in labs, in order, as in "1-quorums".
std::vector<std::string> lab_names();
/// Whether its students write code, and not only scenarios.
bool lab_has_code(const std::string& lab);

/// Both return the names of the files written. They throw InputError unless `folder` is new or
/// empty. A project's protocol and program take the folder's name.
std::vector<std::string> write_project(const std::filesystem::path& folder, Language language);
std::vector<std::string> write_lab(const std::filesystem::path& folder, const std::string& lab,
                                   Language language);

/// The last part of the path, whether or not it ends in a slash.
std::string project_name(const std::filesystem::path& folder);

}  // namespace sleepysim
