// When a kind of message is due.
#pragma once

#include <algorithm>
#include <optional>

#include "sleepysim/adversary.hpp"

namespace sleepysim {

/// The stamp of a stamped kind's latest round up to `round` of the execution, or else of its
/// first. Empty for any other kind.
inline std::optional<Round> latest_stamp(const KindInfo& kind, Round round) {
  if (!kind.stamped() || kind.spec.rounds.empty()) return std::nullopt;
  for (; round >= kind.start; --round) {
    if (kind.due(round)) return round - kind.start;
  }
  return *std::min_element(kind.spec.rounds.begin(), kind.spec.rounds.end());
}

inline Messages of_kind(Messages messages, const KindInfo& kind, std::optional<Round> stamp) {
  return stamp ? messages.of(kind.kind, *stamp) : messages.of(kind.kind);
}

}  // namespace sleepysim
