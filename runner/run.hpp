// Scenario in, checked execution out.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "platforms/platform.hpp"
#include "runner/scenario/scenario.hpp"
#include "runner/setting_use.hpp"
#include "sim/check/checks.hpp"
#include "sim/engine/plan.hpp"
#include "sim/engine/record.hpp"

namespace sleepysim {

struct RunOptions {
  bool keep_reasons = false;
  /// Leave out, with a warning, a setting that would be refused: for one run of a grid, whose
  /// other points apply it.
  bool lenient = false;
  /// Told how many rounds have been played. Under `delta: auto` it starts over for each pass.
  std::function<void(Round)> progress{};
  /// Keep all of a chain's messages, and with `keep_reasons` its reasons. Other runs always do.
  bool keep_history = false;
};

struct Outcome {
  Scenario scenario;
  Record record;
  Verdicts verdicts;
  /// Set under `route` and `flow`.
  std::shared_ptr<const Platform> platform;
  std::optional<Deployment> deployment;
  std::string adversary_description;
  std::int64_t extra_wakes = 0;
  std::vector<std::string> warnings;
};

/// A scenario made ready for an engine.
struct Preparation {
  Plan plan;
  AssembledAdversary adversary;
  /// Set under `route` and `flow`.
  std::shared_ptr<const Platform> platform;
  std::optional<Deployment> deployment;
  std::vector<std::string> warnings;
};

/// Builds the protocol and the adversary, and loads the platform. Throws InputError.
Preparation prepare_scenario(const Scenario& scenario, const RunOptions& options = {});
/// What a run makes of each setting. A study starts from this, and notes where it differs.
SettingUse setting_use_of(const Scenario& scenario, const Preparation& prepared);
/// The same for `protocol`, `rho`, `reading` and `fallback` alone.
void note_protocol_use(const Instance& instance, SettingUse& use);
/// Of the protocol's claims, of repairs to the platform, and what the adversary has said so far.
std::vector<std::string> warnings_of(const Preparation& prepared);

/// Throws InputError, for a forgery too.
Outcome run_scenario(const Scenario& scenario, const RunOptions& options = {});

/// A sentence for each part of the scenario's `expect` that the outcome does not meet.
std::vector<std::string> unmet_expectations(const Outcome& outcome);
/// The `expect` that pins this outcome.
Expectation expectation_of(const Outcome& outcome);

struct Traffic {
  std::uint64_t deliveries = 0;
  std::uint64_t bytes = 0;
};

Traffic traffic_of(const Record& record);
/// What was sent in the rounds before `end`.
Traffic traffic_before(const Record& record, Round end);

/// Whether it was correct at first, and corrupted later.
inline bool corrupted_in_run(const PartyRecord& party) {
  return party.corrupted && party.corrupted->from() > 0;
}

/// The first round with the longest delay. Empty if no correct message was timed.
std::optional<Round> slowest_round(const Record& record);
/// Under `delta: auto`, the round whose slowest message takes all of Delta, if that is known.
std::optional<Round> round_that_sets_delta(const Outcome& outcome);
/// Empty for `auto` in a run with no message to set it.
std::optional<Time> delta_of(const Outcome& outcome);

}  // namespace sleepysim
