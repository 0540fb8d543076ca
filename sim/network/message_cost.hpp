// Sizes and processing times of messages. The formulas are in docs/reference/network-models.md.
#pragma once

#include <cstdint>

#include "sim/model/instance.hpp"
#include "sim/network/network.hpp"
#include "sleepysim/messages.hpp"

namespace sleepysim {

enum class Signatures { ed25519, bls };

struct CostModel {
  Signatures signatures = Signatures::ed25519;
  std::uint64_t value_bytes = 32;
  /// Nanoseconds for one signature.
  Time sign_time = 0;
  Time verify_time = 0;
};

/// The engine asks once for each distinct content in a burst.
Cost cost_of(Content content, const Instance& instance, const CostModel& model);

}  // namespace sleepysim
