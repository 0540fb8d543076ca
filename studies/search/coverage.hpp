// What a search's executions came to, and so what it has not tried.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>

#include "sleepysim/basics.hpp"

namespace sleepysim {

/// The counts are of executions, by what happened in them.
struct Coverage {
  std::uint64_t executions = 0;
  /// In a chain, those that confirmed a block.
  std::uint64_t good_case = 0;
  /// Outside the good case, a correct party decided before the fallback did or, where there is no
  /// fallback, by the good-case round.
  std::uint64_t early_decider = 0;
  /// Some correct parties decided early, and others that were awake did not.
  std::uint64_t split_decision = 0;
  std::uint64_t with_sleepers = 0;
  std::uint64_t hand_off_failures = 0;
  /// Followed past the fast path.
  std::uint64_t beyond_fast_path = 0;
  std::uint64_t to_halting = 0;
  /// A party was corrupted after round 0.
  std::uint64_t late_corruption = 0;
  /// It broke an assumption of the protocol's own.
  std::uint64_t beyond_assumptions = 0;
  /// It forked, but only by luck in the lottery.
  std::uint64_t lucky = 0;
  std::uint64_t with_personas = 0;
  /// A correct message could take longer than Delta.
  std::uint64_t with_held_messages = 0;
  /// A round had instants inside it, and the adversary chose among them for some message.
  std::uint64_t with_arrival_order = 0;
  /// A party woke or fell asleep inside a round.
  std::uint64_t with_shifts = 0;

  /// The numbers of parties.
  std::set<int> sizes{};
  int most_corrupt = 0;
  int most_slots = 0;
  /// The last round in which a corrupt party sent, or a correct one was held back.
  Round last_round = -1;
  /// The highest view that a correct party entered.
  int latest_view = 0;
  /// For each kind of message, whether a corrupt party has sent a valid one.
  std::map<std::string, bool> kinds_sent{};

  int fewest_parties() const { return sizes.empty() ? 0 : *sizes.begin(); }
  int most_parties() const { return sizes.empty() ? 0 : *sizes.rbegin(); }
  Coverage& operator+=(const Coverage& other);
};

/// Every member, for another process.
std::string serialize(const Coverage& coverage);
Coverage deserialize_coverage(const std::string& text);

}  // namespace sleepysim
