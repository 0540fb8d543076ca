// The code in a student's folder: its language, and what a check needs of it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "teaching/grade/rubric.hpp"
#include "teaching/language.hpp"

namespace sleepysim::grading {

/// Empty for a lab without code. Throws InputError if the rubric takes Python, and the folder has
/// code in both languages or in neither.
std::optional<Language> language_of(const Rubric& rubric, const std::filesystem::path& folder);

/// Those with the check's protocol and strategy, so that a fault in another costs it nothing.
std::vector<std::string> python_files_of(const Rubric& rubric, const Check& check,
                                         const std::filesystem::path& folder);

/// The protocol that the rubric names for the check. Empty if the student chooses it.
std::string protocol_of(const Check& check);

/// Of the folder's code, or of `loaded` in its place, and of the check's scenario file. Encodings
/// and line ends do not change it.
std::uint64_t digest_of_submission(const Rubric& rubric, const Check& check,
                                   const std::filesystem::path& folder,
                                   const std::vector<std::string>& loaded);

/// The C++ files that changed after the program was built.
std::vector<std::string> unbuilt_sources(const Rubric& rubric, const std::filesystem::path& folder);

}  // namespace sleepysim::grading
