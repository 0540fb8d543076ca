// A chain's figures: how long blocks and transactions waited, and how many got through.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sim/chain/chain_record.hpp"
#include "sim/engine/record.hpp"

namespace sleepysim {

/// In units of Time.
struct Waits {
  double mean = 0;
  double p50 = 0;
  double p99 = 0;
};

struct ChainStatistics {
  /// Of the confirmed blocks, those that are not empty.
  int full_blocks = 0;
  /// From a block's proposal until every awake correct party had confirmed it. Empty blocks are
  /// left out. Empty if there was no other.
  std::optional<Waits> block_latency;
  /// Transactions that arrived within `duration`, and those that every awake correct party
  /// confirmed.
  std::int64_t submitted = 0;
  std::int64_t confirmed_transactions = 0;
  std::optional<Waits> transaction_latency;
  /// The time over which throughput is taken: from 0 until the last slot ended.
  Time duration = 0;
};

using ConfirmedLog = std::span<const Confirmation>;

/// The start of the log that every awake correct party confirmed.
ConfirmedLog confirmed_by_all(const ChainRecord& chain);
/// Of the blocks that are not empty.
std::vector<double> waits_of_blocks(ConfirmedLog log);

/// The record must have a chain.
ChainStatistics statistics_of_chain(const Record& record);

}  // namespace sleepysim
