#include "sim/chain/chain_statistics.hpp"

#include <algorithm>

#include "support/statistics.hpp"

namespace sleepysim {
namespace {

std::optional<Waits> block_waits(ConfirmedLog log) {
  const std::optional<Distribution> found = distribution_of(waits_of_blocks(log));
  if (!found) return std::nullopt;
  return Waits{found->mean, found->p50, found->p99};
}

/// Transactions are evenly spaced, so each block's are counted without listing them.
std::int64_t waited_at_most(double wait, ConfirmedLog log, const Transactions& transactions) {
  std::int64_t count = 0;
  for (const Confirmation& each : log) {
    const std::int64_t too_early = transactions.arrived_by(static_cast<double>(each.by_all) - wait);
    const std::int64_t end = each.block->transactions;
    count += end - std::clamp(too_early, each.block->parent->transactions, end);
  }
  return count;
}

Waits transaction_waits(ConfirmedLog log, const Transactions& transactions) {
  const std::int64_t total = log.back().block->transactions;
  double sum = 0;
  for (const Confirmation& each : log) {
    const std::int64_t first = each.block->parent->transactions;
    const std::int64_t end = each.block->transactions;
    const double mean_arrival = (transactions.arrival(first) + transactions.arrival(end - 1)) / 2;
    sum += static_cast<double>(end - first) * (static_cast<double>(each.by_all) - mean_arrival);
  }
  const auto at_rank = [&](int percent) {
    constexpr int halvings = 52;
    double low = 0;
    auto high = static_cast<double>(log.back().by_all);
    for (int step = 0; step < halvings; ++step) {
      const double middle = (low + high) / 2;
      (waited_at_most(middle, log, transactions) >= (total * percent + 99) / 100 ? high : low) =
          middle;
    }
    return high;
  };
  return {sum / static_cast<double>(total), at_rank(50), at_rank(99)};
}

Time duration_of(const Record& record) {
  const ChainRecord& chain = *record.chain;
  const Round length = record.instance->rounds_per_slot();
  if (length > 0) return Time{chain.slots} * length * record.delta;
  // An event-driven run is recorded to its round's end, long after its last view may have ended.
  const bool is_whole = record.latest_view >= chain.slots && !chain.log.empty();
  return is_whole ? std::max<Time>(record.latest_view_entered, 1)
                  : std::ssize(record.rounds) * record.delta;
}

}  // namespace

ConfirmedLog confirmed_by_all(const ChainRecord& chain) {
  return {chain.log.begin(), std::ranges::find(chain.log, never, &Confirmation::by_all)};
}

std::vector<double> waits_of_blocks(ConfirmedLog log) {
  std::vector<double> waits;
  for (const Confirmation& each : log) {
    if (!each.block->payload.is_bottom())
      waits.push_back(static_cast<double>(each.by_all - each.block->made));
  }
  return waits;
}

ChainStatistics statistics_of_chain(const Record& record) {
  const ChainRecord& chain = *record.chain;
  const Transactions& transactions = chain.blocks->transactions();
  const ConfirmedLog log = confirmed_by_all(chain);
  ChainStatistics statistics{.block_latency = block_waits(log), .duration = duration_of(record)};
  statistics.full_blocks = static_cast<int>(std::ranges::count_if(
      chain.log, [](const Confirmation& each) { return !each.block->payload.is_bottom(); }));
  statistics.submitted = transactions.arrived_by(static_cast<double>(statistics.duration));
  statistics.confirmed_transactions = log.empty() ? 0 : log.back().block->transactions;
  if (statistics.confirmed_transactions > 0)
    statistics.transaction_latency = transaction_waits(log, transactions);
  return statistics;
}

}  // namespace sleepysim
