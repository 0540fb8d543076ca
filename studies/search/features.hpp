// What makes an execution new to the search.
#pragma once

#include <cstdint>
#include <vector>

#include "studies/search/runner.hpp"

namespace sleepysim::search {

inline constexpr int top_priority = 4;

template <typename... Numbers>
std::uint64_t hash_of(std::uint64_t hash, Numbers... numbers) {
  ((hash = Random::mix(hash, static_cast<std::uint64_t>(numbers))), ...);
  return hash;
}

/// Hashes of coarse facts about the trial: who decided what and when, how narrowly each threshold
/// was met or missed, and how far the early value leads its rival in the parties' views.
/// Returns the trial's priority as a parent: higher the closer it came to two decisions.
int list_features(const Target& target, const Trial& trial, std::vector<std::uint64_t>& features);

}  // namespace sleepysim::search
