// How an engine times messages.
#pragma once

#include <cstdint>
#include <functional>

#include "sim/network/network.hpp"

namespace sleepysim {

/// With neither a network nor a policy, every message takes exactly Delta.
struct Timing {
  Time delta = 1;
  /// Times the correct parties' messages on a platform.
  Network* network = nullptr;
  /// Under `bounded`, the delay in 1 to Delta of a message for which the adversary names none.
  /// `salt` differs between messages.
  std::function<Time(PartyId sender, PartyId recipient, std::uint64_t salt)> policy{};
  /// Equal for recipients that the policy treats alike. Without it, no two are.
  std::function<int(PartyId recipient)> policy_class{};

  /// See Network::recipient_class.
  int recipient_class(PartyId recipient) const {
    if (network != nullptr) return network->recipient_class(recipient);
    if (!policy) return 0;
    return policy_class ? policy_class(recipient) : recipient;
  }
};

}  // namespace sleepysim
