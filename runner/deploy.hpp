// From a scenario's `network` section to the deployment that the network models run on.
#pragma once

#include "runner/run.hpp"

namespace sleepysim {

/// Loads the platform and places the parties. The adversary is assembled already.
void deploy_on_platform(const Scenario& scenario, Preparation& prepared);

/// What a run makes of the section's keys, but for those that FaultsSpec holds.
void note_network_settings(const NetworkSpec& network, const Preparation& prepared,
                           SettingUse& use);

}  // namespace sleepysim
