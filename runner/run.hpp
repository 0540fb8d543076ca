// Scenario in, checked execution out.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "platforms/platform.hpp"
#include "runner/scenario/scenario.hpp"
#include "sim/check/checks.hpp"
#include "sim/engine/plan.hpp"
#include "sim/engine/record.hpp"
#include "support/json.hpp"

namespace sleepysim {

struct RunOptions {
  bool keep_reasons = false;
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
};

/// Builds the protocol and the adversary, and loads the platform. Throws InputError.
Preparation prepare_scenario(const Scenario& scenario, const RunOptions& options = {});
/// The notice of an unsafe protocol, idle settings, repairs to the platform, and what the adversary
/// has warned of so far.
std::vector<std::string> warnings_of(const Scenario& scenario, const Preparation& prepared);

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

/// The document that `run --json` prints.
Json result_to_json(const Outcome& outcome);

}  // namespace sleepysim
