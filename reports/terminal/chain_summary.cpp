#include "reports/terminal/chain_summary.hpp"

#include <fmt/format.h>

#include <cmath>

#include "reports/phrases.hpp"
#include "sim/chain/chain_record.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

/// Four digits, or all those before the point.
std::string chain_figure(double figure) {
  if (figure >= 1000) return format_thousands(static_cast<std::uint64_t>(std::round(figure)));
  return fmt::format("{:.4g}", figure);
}

std::string waits_text(const Waits& waits, const Outcome& outcome) {
  const NetworkSpec& network = outcome.scenario.network;
  const auto tell = [&](double wait, const char* unit) {
    std::string rounds = chain_figure(wait / static_cast<double>(outcome.record.delta)) + unit;
    if (!network.on_platform()) return rounds;
    return fmt::format("{} ({})", rounds, span_text(network, std::llround(wait)));
  };
  return fmt::format("mean {}, median {}, 99th percentile {}", tell(waits.mean, " rounds"),
                     tell(waits.p50, ""), tell(waits.p99, ""));
}

std::string throughput_text(const ChainStatistics& statistics, const Outcome& outcome) {
  const bool in_seconds = outcome.scenario.network.on_platform();
  const double unit = in_seconds ? 1e9 : static_cast<double>(outcome.record.delta);
  const auto rate = [&](std::int64_t count) {
    const auto duration = static_cast<double>(statistics.duration);
    return chain_figure(duration > 0 ? static_cast<double>(count) * unit / duration : 0);
  };
  const std::string transactions =
      statistics.submitted > 0 ? " and " + rate(statistics.confirmed_transactions) + " transactions"
                               : "";
  const std::string blocks = rate(statistics.full_blocks);
  return fmt::format("{} block{}{} a {}", blocks, blocks == "1" ? "" : "s", transactions,
                     in_seconds ? "second" : "round");
}

}  // namespace

std::vector<std::pair<std::string, std::string>> chain_figures(const Outcome& outcome) {
  const ChainRecord& chain = *outcome.record.chain;
  const ChainStatistics statistics = statistics_of_chain(outcome.record);
  const std::size_t empty = chain.log.size() - statistics.full_blocks;
  std::vector<std::pair<std::string, std::string>> figures;
  figures.emplace_back("Chain",
                       fmt::format("{}, {} confirmed{}, {}",
                                   format_count(chain.slots, slot_word(*outcome.record.instance)),
                                   format_count(chain.confirmed, "block"),
                                   empty > 0 ? " (" + format_thousands(empty) + " empty)" : "",
                                   format_count(chain.reorgs.size(), "reorg")));
  figures.emplace_back("Block latency",
                       statistics.block_latency
                           ? waits_text(*statistics.block_latency, outcome)
                           : "none: no proposal was confirmed by every awake correct party");
  if (statistics.submitted > 0) {
    figures.emplace_back(
        "Transactions",
        fmt::format("{} of {} confirmed", format_thousands(statistics.confirmed_transactions),
                    format_thousands(statistics.submitted)));
  }
  if (statistics.transaction_latency)
    figures.emplace_back("Their latency", waits_text(*statistics.transaction_latency, outcome));
  figures.emplace_back("Throughput", throughput_text(statistics, outcome));
  return figures;
}

}  // namespace sleepysim
