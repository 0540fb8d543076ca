// Random scripts that keep the bound and the protocol's participation model.
#pragma once

#include <cstdint>
#include <vector>

#include "runner/scenario/scenario.hpp"

namespace sleepysim::testing {

/// `cast` seeds the parties, their inputs and their sleep. Each of `moves` seeds one persona or one
/// message, so that a failing script shrinks by losing moves.
Scenario random_script(const ProtocolInfo& protocol, Rho rho, std::uint64_t cast,
                       const std::vector<std::uint64_t>& moves);

}  // namespace sleepysim::testing
