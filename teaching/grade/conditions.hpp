// What a check asks of a protocol and of a run. Each function returns sentences that say what is
// wrong, or nothing.
#pragma once

#include <filesystem>
#include <string>

#include "runner/run.hpp"
#include "teaching/grade/rubric.hpp"

namespace sleepysim::grading {

std::string unmet_claims(const Rubric& rubric, const Check& check, const Instance& instance);
/// Throws InputError for another file of the student's that the check compares with.
std::string unmet_conditions(const Rubric& rubric, const Check& check, const Outcome& outcome,
                             const std::filesystem::path& folder);

}  // namespace sleepysim::grading
