// Whether a result survives parties being corrupted during the run. See
// docs/research/growing-corruption.md.
#pragma once

#include <cstdint>
#include <optional>

#include "studies/search/search.hpp"
#include "studies/table/claims.hpp"

namespace sleepysim {

struct SearchEvidence {
  std::uint64_t executions = 0;
  /// Against agreement or validity, if the search found such an attack.
  std::optional<Witness> witness;
};

/// A row's protocol at its own resilience, within the row's participation model.
struct CorruptionRow {
  TableClaim claim;
  SearchEvidence evolving_keys;
  SearchEvidence kept_keys;
};

/// Reads the budget and `jobs` from `options`. Call it from the main thread.
CorruptionRow measure_growing_corruption(const TableClaim& claim, std::uint64_t seed,
                                         SearchOptions options);

}  // namespace sleepysim
