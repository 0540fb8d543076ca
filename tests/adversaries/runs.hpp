// Scenarios written inline, for the adversaries' tests.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "runner/run.hpp"
#include "support/node.hpp"

namespace sleepysim::testing {

/// Under `lockstep`, unless the text names a network. Errors call it test.yaml.
inline Scenario scenario_from(const std::string& yaml) {
  const bool names_network = yaml.find("network:") != std::string::npos;
  return read_scenario(
      parse_yaml(names_network ? yaml : yaml + "\nnetwork: {model: lockstep}", "test.yaml"), ".");
}

inline Outcome run_yaml(const std::string& yaml) {
  return run_scenario(scenario_from(yaml));
}

/// The message of the InputError that running it raises.
inline std::string refusal_of(const std::string& yaml) {
  try {
    run_yaml(yaml);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline Messages of_kind_named(const Record& record, Messages messages, const std::string& kind) {
  return messages.of(record.instance->find_kind(kind)->kind);
}

/// The messages of a kind that a party knew at its step.
inline Messages known(const Outcome& outcome, PartyId party, Round round, const std::string& kind) {
  return of_kind_named(outcome.record, outcome.record.view(party, round).value(), kind);
}

}  // namespace sleepysim::testing
