// The version of each format that is written. Every older version must stay readable.
#pragma once

#include "support/node.hpp"

namespace sleepysim::format_version {

inline constexpr int scenario = 1;
/// Of `run --json`, and of every other command's JSON.
inline constexpr int result = 1;
inline constexpr int platform = 1;
inline constexpr int trace = 1;
inline constexpr int sweep = 1;
inline constexpr int rubric = 1;
inline constexpr int report = 1;

/// Throws InputError if a file states a version after `newest`.
void check(const Node& stated, int newest);
/// The same for a document's `version` key, which may be left out.
void check_document(const Node& document, int newest);

}  // namespace sleepysim::format_version
