// What several studies ask of a scenario before they run it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runner/scenario/scenario.hpp"

namespace sleepysim {

/// Where the scenario gave that key. Empty if it did not.
Place place_of_setting(const Scenario& scenario, std::string_view key);
/// Whether it says anything of the adversary.
bool has_adversary(const Scenario& scenario);

/// Throws InputError unless the scenario is one decision, in rounds, on a network that is
/// synchronous from the start. `user` is the subject of a sentence, as in "the search".
void require_synchronous_rounds(const Scenario& scenario, std::string_view user);
/// The same for faults and skewed clocks alone.
void require_steady_network(const Scenario& scenario, std::string_view user);

/// The names that Verdicts::further has in every run of the instance.
std::vector<std::string> further_property_names(const Instance& instance);
/// Whether the protocol assumes something through a Property.
bool has_own_assumptions(const Instance& instance);
bool breaks_own_assumption(const Verdicts& verdicts);

}  // namespace sleepysim
