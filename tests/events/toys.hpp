// Small event-driven protocols that are built in a test, and scenarios that run them.
#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>

#include "runner/run.hpp"
#include "sleepysim/events.hpp"
#include "sleepysim/property.hpp"
#include "tests/harness/executions.hpp"

namespace sleepysim::testing {

/// Has the kinds `note`, and `bundle`, which carries notes. A test fills in the rest.
class EventToy final : public EventProtocol {
 public:
  EventToy(Setup& setup, const std::function<void(EventToy&, Setup&)>& build)
      : note(setup.declare({.name = "note", .max_number = 1'000'000, .per_view = true})),
        bundle(setup.declare({.name = "bundle", .holds = Holds::nothing, .carries = {"note"}})) {
    build(*this, setup);
  }

  void start(Turn& turn) const override { at_start(turn); }
  void on_timer(Turn& turn, int timer) const override { at_timer(turn, timer); }
  void on_wake(Turn& turn) const override { at_wake(turn); }
  using EventProtocol::on_message;
  using EventProtocol::on_mixed_quorum;
  using EventProtocol::on_quorum;

  Kind note, bundle;
  std::function<void(Turn&)> at_start = [](Turn& /*turn*/) {};
  std::function<void(Turn&)> at_wake = [](Turn& /*turn*/) {};
  std::function<void(Turn&, int)> at_timer = [](Turn& /*turn*/, int /*timer*/) {};
};

inline ProtocolInfo event_toy(const std::function<void(EventToy&, Setup&)>& build) {
  return {.name = "toy",
          .latency = 1,
          .make = [build](Setup& setup) { return std::make_unique<EventToy>(setup, build); },
          .halts = false};
}

/// That many parties with input 1, for 20 rounds.
inline Plan toy_plan(int parties, const std::function<void(EventToy&, Setup&)>& build) {
  Plan plan = plan_for(event_toy(build), std::vector<Value>(parties, 1));
  plan.max_rounds = 20;
  return plan;
}

inline Scenario scenario_from(const std::string& yaml) {
  return read_scenario(parse_yaml(yaml, "test.yaml"), {});
}

inline Outcome outcome_of(const std::string& yaml, const RunOptions& options = {}) {
  return run_scenario(scenario_from(yaml), options);
}

/// The message with which the scenario is refused.
inline std::string refusal_of(const std::string& yaml) {
  try {
    outcome_of(yaml);
  } catch (const InputError& error) {
    return error.what();
  }
  return "it was not refused";
}

inline Verdict verdict_named(const Verdicts& verdicts, const std::string& name) {
  for (const NamedVerdict& each : verdicts.properties()) {
    if (each.name == name) return each.verdict;
  }
  ADD_FAILURE() << "no property is named " << name;
  return {};
}

inline Time time_of_decision(const Record& record, PartyId party) {
  const std::optional<Decision>& decision = record.parties[party].decision;
  return decision ? decision->time : never;
}

}  // namespace sleepysim::testing
