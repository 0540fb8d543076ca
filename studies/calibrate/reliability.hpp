// The Delta at which a stated share of a scenario's runs has nothing late.
#pragma once

#include <cstdint>

#include "studies/calibrate/calibrate.hpp"

namespace sleepysim::calibration {

/// Whether the seed draws delays that the default margin does not cover: by loss, the jitter of a
/// platform's own links, or a gossip overlay.
bool has_unbounded_delays(const NetworkSpec& network, const Deployment& deployment);
/// Whether the network draws its delays from the seed: by loss, jitter or a gossip overlay.
bool has_random_delays(const NetworkSpec& network, const Deployment& deployment);

/// Runs the scenario under other seeds. `first_delta` is what one run needed, and `work` is its
/// `work_of`. It takes fewer runs if the answer `is_aside`, with nothing resting on it.
Reliability measure_reliability(const Scenario& scenario, Time first_delta, std::uint64_t work,
                                bool is_aside, const CalibrationOptions& options);

}  // namespace sleepysim::calibration
