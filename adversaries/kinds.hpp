// When a kind of message is due.
#pragma once

#include <algorithm>
#include <optional>

#include "sleepysim/adversary.hpp"

namespace sleepysim {

inline bool has_views(const std::vector<KindInfo>& kinds) {
  return std::ranges::any_of(kinds, [](const KindInfo& kind) { return kind.spec.per_view; });
}

/// The stamp of a stamped kind's latest round up to `round` of the execution, or else of its
/// first. Empty for any other kind.
inline std::optional<Round> latest_stamp(const KindInfo& kind, Round round) {
  if (!kind.stamped() || kind.spec.rounds.empty()) return std::nullopt;
  for (; round >= kind.start; --round) {
    if (kind.due(round)) return round - kind.start;
  }
  return *std::min_element(kind.spec.rounds.begin(), kind.spec.rounds.end());
}

/// The same, but for a kind with views it is the highest view that a correct party has entered.
inline std::optional<Round> latest_stamp(const Observation& seen, const KindInfo& kind,
                                         Round round) {
  return kind.spec.per_view ? seen.latest_view() : latest_stamp(kind, round);
}

inline Messages of_kind(Messages messages, const KindInfo& kind, std::optional<Round> stamp) {
  return stamp ? messages.of(kind.kind, *stamp) : messages.of(kind.kind);
}

}  // namespace sleepysim
