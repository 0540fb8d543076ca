// The strategy that a scenario names, run so that its mistakes are told as its own.
#pragma once

#include <cstdint>
#include <memory>

#include "sleepysim/adversary.hpp"
#include "support/node.hpp"

namespace sleepysim {

/// Null if none is named. Throws InputError for an unknown name.
const StrategyInfo* named_strategy(const Node& node);

/// Whatever the strategy throws, now or as it runs, becomes an InputError at the node's place.
std::unique_ptr<Adversary> make_strategy(const StrategyInfo& info, const Node& node,
                                         std::uint64_t seed);

}  // namespace sleepysim
