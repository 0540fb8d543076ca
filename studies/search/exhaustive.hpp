// Every attack on the fast path within stated bounds. See docs/reference/search.md.
#pragma once

#include <optional>

#include "studies/search/search.hpp"

namespace sleepysim {

inline constexpr int max_exhaustive_parties = 8;
inline constexpr int max_exhaustive_sends = 8;

/// The bounds of an exhaustive search.
struct SearchSpace {
  int parties = 0;
  int most_corrupt = 0;
  int sends = 0;
  /// The round at which each execution is checked. The adversary acts before it.
  Round horizon = 0;
  SearchScope scope{};
};

struct ExhaustiveResult {
  SearchResult search;
  /// The space that was asked for.
  SearchSpace space;
  /// Every execution of the space with at most this many sends was run. Empty if not even those
  /// with none were.
  std::optional<int> complete_to;

  bool complete() const { return complete_to == space.sends; }
};

/// Runs the executions with no corrupt send, then those with one, and so on up to `sends`. It stops
/// at the first violation, or when a budget runs out.
ExhaustiveResult search_exhaustively(const Scenario& target, int sends,
                                     const SearchOptions& options);

}  // namespace sleepysim
