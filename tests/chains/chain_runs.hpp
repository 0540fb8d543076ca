// Runs of chains under `lockstep`, written as the rest of a scenario.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "sim/chain/chain_record.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "tests/events/toys.hpp"

namespace sleepysim::testing {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;

inline constexpr std::array round_chains{"goldfish", "rlmd-ghost", "lmd-ghost", "tob-svd",
                                         "longest-chain"};

/// `keys` is a format, in which < and > stand for YAML's braces.
template <typename... Values>
std::string chain_scenario(const std::string& keys, const Values&... values) {
  std::string text = fmt::format(fmt::runtime(keys), values...);
  std::ranges::replace(text, '<', '{');
  std::ranges::replace(text, '>', '}');
  const bool has_network = text.find("network:") != std::string::npos;
  return "{" + text + (has_network ? "}" : ", network: {model: lockstep}}");
}

template <typename... Values>
Outcome run_chain(const std::string& keys, const Values&... values) {
  return outcome_of(chain_scenario(keys, values...));
}

inline Waits latency_of_blocks(const Outcome& outcome) {
  return statistics_of_chain(outcome.record).block_latency.value_or(Waits{});
}

inline bool is_safe(const Outcome& outcome) {
  return !outcome.record.chain->conflict;
}

inline bool has_reorg(const Outcome& outcome) {
  return !outcome.record.chain->reorgs.empty();
}

/// Empty if every property held.
inline std::string failure_of(const Outcome& outcome) {
  if (outcome.record.fault) return outcome.record.fault->what;
  const Verdict* failure = outcome.verdicts.failure();
  return failure != nullptr ? failure->story : "";
}

/// The protocol's assumptions that the run broke. Empty if it kept them all.
inline std::string misfits_of(const Outcome& outcome) {
  std::string all;
  for (const std::string& story : outcome.verdicts.misfits()) all += story;
  return all;
}

}  // namespace sleepysim::testing
