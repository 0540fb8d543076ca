// The folders that `sleepysim new` writes.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sleepysim {

/// The built-in labs, in order, as in "1-quorums".
std::vector<std::string> lab_names();

/// Both return the names of the files written. They throw InputError unless `folder` is new or
/// empty. A project's protocol and program take the folder's name.
std::vector<std::string> write_project(const std::filesystem::path& folder);
std::vector<std::string> write_lab(const std::filesystem::path& folder, const std::string& lab);

/// The last part of the path, whether or not it ends in a slash.
std::string project_name(const std::filesystem::path& folder);

}  // namespace sleepysim
