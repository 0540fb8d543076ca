#include "studies/sweep/columns.hpp"

#include <algorithm>

#include "studies/scope.hpp"
#include "support/text.hpp"
#include "support/words.hpp"

namespace sleepysim::sweep {
namespace {

constexpr std::string_view setting_columns =
    "repeat seed protocol parties rho network.model status corrupt bounded synchronous";
constexpr std::string_view claim_columns = "within_claims";
constexpr std::string_view verdict_columns =
    "participation good_case termination agreement validity good_case_latency hand_off";
constexpr std::string_view latency_columns = "latency_rounds latency_seconds latency_ticks";
constexpr std::string_view decision_time_columns =
    "half_seconds p90_seconds all_seconds half_ticks p90_ticks all_ticks";
constexpr std::string_view chain_columns =
    "slots_begun confirmed empty_blocks reorgs block_latency_rounds block_latency_p50_rounds "
    "block_latency_p99_rounds block_latency_seconds block_latency_p50_seconds "
    "block_latency_p99_seconds blocks_per_round blocks_per_second";
constexpr std::string_view transaction_columns =
    "transactions_submitted transactions_confirmed transaction_latency_rounds "
    "transaction_latency_p50_rounds transaction_latency_p99_rounds transaction_latency_seconds "
    "transaction_latency_p50_seconds transaction_latency_p99_seconds transactions_per_round "
    "transactions_per_second";
constexpr std::string_view gossip_columns =
    "mean_hops most_hops duplicates cut_off_parties reach_half_seconds reach_p90_seconds "
    "reach_all_seconds";
constexpr std::string_view closing_columns =
    "delta_seconds delta_ticks rounds deliveries bytes bytes_to_decision extra_wakes note grid";
// What else may head a column: the first, and an axis.
constexpr std::string_view other_columns =
    "run groups leader inputs reading fallback max_rounds network adversary options slots load";

bool has_plain_rounds(const Scenario& scenario, const Instance& instance) {
  const ProtocolInfo& protocol = instance.info();
  const NetworkSpec& network = scenario.network;
  const FaultsSpec& faults = network.faults;
  const bool has_faults =
      faults.gst || faults.clock_skew > 0 || !faults.partitions.empty() || !faults.links.empty();
  return !protocol.event_driven && !instance.is_log() &&
         protocol.synchrony == SynchronyModel::synchronous && instance.properties().empty() &&
         !has_faults && !network.tcp && !network.gossip_degree;
}

}  // namespace

void Columns::add_point(const Scenario& scenario, const Instance& instance) {
  (instance.is_log() ? has_chains_ : has_decisions_) = true;
  has_load_ = has_load_ || (instance.is_log() && scenario.load.rate > 0);
  has_gossip_ = has_gossip_ || scenario.network.gossip_degree;
  goes_beyond_plain_rounds_ = goes_beyond_plain_rounds_ || !has_plain_rounds(scenario, instance);
  for (const std::string& name : further_property_names(instance)) {
    std::string column = column_of_property(name);
    if (std::ranges::count(properties_, column) == 0) properties_.push_back(std::move(column));
  }
}

std::vector<std::string> Columns::names() const {
  std::vector<std::string> names;
  const auto add = [&](std::string_view group) {
    for (const std::string_view name : split(group, ' ')) names.emplace_back(name);
  };
  add(setting_columns);
  if (goes_beyond_plain_rounds_) add(claim_columns);
  add(verdict_columns);
  names.insert(names.end(), properties_.begin(), properties_.end());
  add(latency_columns);
  if (goes_beyond_plain_rounds_ && has_decisions_) add(decision_time_columns);
  if (has_chains_) add(chain_columns);
  if (has_load_) add(transaction_columns);
  if (has_gossip_) add(gossip_columns);
  add(closing_columns);
  return names;
}

std::string column_of_property(const std::string& name) {
  const auto groups = {setting_columns, claim_columns,   verdict_columns,
                       latency_columns, closing_columns, other_columns};
  const bool is_taken =
      is_further_figure(name) ||
      std::ranges::any_of(groups, [&](std::string_view group) { return is_one_of(name, group); });
  // The reader takes a column that ends in a unit for a number.
  return is_taken || name.ends_with("_seconds") ? name + ".property" : name;
}

bool is_further_figure(std::string_view column) {
  return is_one_of(column, decision_time_columns) || is_one_of(column, chain_columns) ||
         is_one_of(column, transaction_columns) || is_one_of(column, gossip_columns);
}

}  // namespace sleepysim::sweep
