// A protocol's own settings: the scenario's `options`, or else the defaults that it declares.
#pragma once

#include "sim/model/instance.hpp"

namespace sleepysim {

/// The option that any broadcast gains with `slots`.
const ProtocolOption& period_option();
Round read_period(const Parameters& parameters);

/// Throws InputError for a key that the protocol does not take.
void check_option_keys(const Instance& instance);

}  // namespace sleepysim
