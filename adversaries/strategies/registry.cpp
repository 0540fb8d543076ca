#include "adversaries/strategies/registry.hpp"

#include <map>
#include <stdexcept>
#include <utility>

#include "sim/model/faults.hpp"
#include "sim/model/name_clash.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

/// By name in lower case, as scenarios name strategies in any.
std::map<std::string, StrategyInfo>& strategy_registry() {
  static std::map<std::string, StrategyInfo> registry;
  return registry;
}

constexpr std::string_view reserved_strategy_names =
    "corrupt-deciders corrupt-leader corrupt-ticket crash equivocate false-decided random "
    "selective silent stall tip";

}  // namespace

void register_strategy(StrategyInfo info) {
  if (info.name.empty() || !info.make) {
    throw std::invalid_argument("a strategy needs a name and a way to make it");
  }
  make_room_for(info, strategy_registry(), reserved_strategy_names);
  const std::string key = lower_case(info.name);
  if (strategy_registry().contains(key)) {
    throw std::invalid_argument("a strategy named " + key + " is already registered");
  }
  strategy_registry()[key] = std::move(info);
}

void register_strategy_at_startup(StrategyInfo info) {
  make_room_for(info, strategy_registry(), reserved_strategy_names);
  const auto taken = strategy_registry().find(lower_case(info.name));
  if (taken == strategy_registry().end()) {
    const std::string key = lower_case(info.name);
    strategy_registry()[key] = std::move(info);
    return;
  }
  taken->second.make = [](StrategySettings& /*settings*/) -> std::unique_ptr<Adversary> {
    throw ApiMisuse("two strategies have this name. Rename yours where it is registered");
  };
}

std::vector<const StrategyInfo*> strategies::registered() {
  std::vector<const StrategyInfo*> all;
  for (const auto& entry : strategy_registry()) all.push_back(&entry.second);
  return all;
}

}  // namespace sleepysim
