#include "reports/json/chain_json.hpp"

#include <nlohmann/json.hpp>

#include "sim/chain/chain_record.hpp"
#include "sim/chain/chain_statistics.hpp"
#include "support/json_integer.hpp"

namespace sleepysim {
namespace {

Json waits_in_unit(const std::optional<Waits>& waits, double unit) {
  if (!waits) return {{"mean", nullptr}, {"p50", nullptr}, {"p99", nullptr}};
  return {{"mean", waits->mean / unit}, {"p50", waits->p50 / unit}, {"p99", waits->p99 / unit}};
}

Json waits_to_json(const std::optional<Waits>& waits, const Outcome& outcome) {
  return {{"rounds", waits_in_unit(waits, static_cast<double>(outcome.record.delta))},
          {"seconds",
           waits_in_unit(outcome.scenario.network.on_platform() ? waits : std::nullopt, 1e9)}};
}

Json throughput_to_json(std::int64_t count, Time duration, const Outcome& outcome) {
  const double per_time =
      duration > 0 ? static_cast<double>(count) / static_cast<double>(duration) : 0;
  return {{"per_round", per_time * static_cast<double>(outcome.record.delta)},
          {"per_second", outcome.scenario.network.on_platform() ? Json(per_time * 1e9) : Json()}};
}

}  // namespace

Json chain_to_json(const Outcome& outcome) {
  const ChainRecord& chain = *outcome.record.chain;
  const ChainStatistics statistics = statistics_of_chain(outcome.record);
  return {{"slots", chain.slots},
          {"rounds", outcome.record.rounds.size()},
          {"confirmed", chain.confirmed},
          {"empty", std::ssize(chain.log) - statistics.full_blocks},
          {"reorgs", chain.reorgs.size()},
          {"latency", waits_to_json(statistics.block_latency, outcome)},
          {"throughput", throughput_to_json(statistics.full_blocks, statistics.duration, outcome)},
          {"transactions",
           {{"submitted", json_integer(statistics.submitted)},
            {"confirmed", json_integer(statistics.confirmed_transactions)},
            {"latency", waits_to_json(statistics.transaction_latency, outcome)},
            {"throughput", throughput_to_json(statistics.confirmed_transactions,
                                              statistics.duration, outcome)}}}};
}

}  // namespace sleepysim
