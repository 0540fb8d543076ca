// The limits that docs/reference/gossip.md states.
#pragma once

namespace sleepysim::limits {

inline constexpr int gossip_parties = 2'500;
/// The copies of a round in which every party sends: parties * parties * degree.
inline constexpr long long gossip_copies = 64'000'000;

}  // namespace sleepysim::limits
