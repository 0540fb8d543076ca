// One execution, in the form that a report draws.
#pragma once

#include "runner/run.hpp"
#include "support/json.hpp"

namespace sleepysim {

/// Run the scenario with `keep_reasons`, or the page cannot say why a party decided.
Json run_report_data(const Outcome& outcome);

/// The resilience that a protocol claims, if `rho` is above it. Otherwise null.
Json exceeded_claim(const Rho& claimed, const Rho& rho);
/// A study's data, with the first few claims that its scenarios exceed.
Json with_exceeded_claims(Json data, const std::vector<Scenario>& scenarios);

}  // namespace sleepysim
