// Judges one run against the three claims.
#pragma once

#include <optional>
#include <string>

#include "runner/run.hpp"

namespace sleepysim::delta {

struct Difference {
  std::optional<PartyId> party;
  std::optional<Round> round;
  std::string story;
};

/// Throws ProtocolFault if the protocol's own mistake ended the run, which then shows nothing.
Outcome run_faultless(const Scenario& scenario);

/// The violation of agreement, validity or a log's safety. Null if there is none.
const Verdict* unsafety_in(const Verdicts& verdicts);
/// Whether a correct party decided, or confirmed a block.
bool has_output(const Outcome& outcome);

/// The earliest way in which a run with aligned sleep differs from its Delta = 1 reference. An
/// event-driven protocol's run depends on the delays, so there only a new violation counts.
std::optional<Difference> compare_outcomes(const Outcome& reference, const Outcome& other);
/// See `unsafety_in`.
std::optional<Difference> find_unsafety(const Outcome& reference, const Outcome& churned);
/// A good-case decision after T Delta at a boundary, or after (T + 1) Delta inside a round.
std::optional<Difference> find_slowness(const Outcome& churned);

/// In units of Delta, the latest decision of a party awake at the boundary of the claimed latency.
double boundary_latency(const Record& record);
int count_mid_round_decisions(const Record& record);

}  // namespace sleepysim::delta
