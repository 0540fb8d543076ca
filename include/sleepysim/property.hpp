// Properties of your own, checked beside the problem's. In a protocol's constructor:
//
//     add_property(setup, {.name = "one_vote", .check = [this](const Observation& run) {
//       const Parties twice = run.sent().of(vote_).equivocators() & run.parties(run.correct());
//       return twice.empty() ? "" : "Correct " + twice.to_set().text() + " voted twice.";
//     }});
#pragma once

#include <functional>
#include <string>

#include "sleepysim/adversary.hpp"

namespace sleepysim {

/// Something that a protocol promises, or assumes, of every execution.
struct Property {
  /// When it has to hold.
  enum class When {
    always,  ///< After every round.
    at_end,  ///< Once the run is over.
  };

  /// What results and `expect` call it: lower-case letters, digits and underscores.
  std::string name;
  /// Returns a sentence on what went wrong, or an empty one if the property holds.
  std::function<std::string(const Observation&)> check;
  /// When it is checked.
  When when = When::always;
  /// The protocol assumes it. A run that breaks it is beyond the protocol's claims, and no failure.
  bool is_assumption = false;
};

/// Has every run of the protocol check the property.
void add_property(Setup& setup, Property property);

}  // namespace sleepysim
