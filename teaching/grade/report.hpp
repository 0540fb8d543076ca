// A grade as text, as JSON, and as Gradescope reads it.
#pragma once

#include <string>

#include "support/json.hpp"
#include "teaching/grade/grade.hpp"

namespace sleepysim::grading {

std::string grade_text(const Grade& grade);
Json grade_to_json(const Grade& grade);
/// Gradescope's results.json.
std::string gradescope_results(const Grade& grade);

}  // namespace sleepysim::grading
