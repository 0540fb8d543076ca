// The scenarios that the Delta check derives from a user's.
#pragma once

#include <vector>

#include "runner/run.hpp"

namespace sleepysim::delta {

/// Whether it puts anyone to sleep or wakes them inside a round.
bool has_own_churn(const Scenario& scenario);

/// Throws InputError for GST or faults, under which there is no synchronous run to compare.
void refuse_outages(const Scenario& scenario);

/// Lengthens a chain that confirms next to nothing in its default number of slots.
Scenario with_enough_slots(Scenario scenario);

/// `base`, then bounded variants within the protocol's participation model.
std::vector<Scenario> family_of(const Scenario& base, int size);

/// The scenario under `lockstep`, with sleep aligned to rounds and every delay of the adversary's
/// restated as a share of Delta, so that it means the same on any network.
Scenario at_delta_one(const Scenario& scenario);

/// The same sleep at every boundary as in `reference`, with seeded waking and sleeping inside each
/// round that keeps the bound.
Scenario with_churn(const Outcome& reference);

}  // namespace sleepysim::delta
