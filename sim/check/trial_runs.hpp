// Executions that bring shared state to light. They are played in child processes, so that the
// protocol's statics stay as they are and its CPU time is not the caller's.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sim/engine/plan.hpp"

namespace sleepysim {

using InstanceMaker = std::shared_ptr<const Instance> (*)(const Instance&);

/// Of a few executions of `resize(instance)`.
std::optional<std::string> evidence_of_trial_runs(const Instance& instance, InstanceMaker resize);
/// Of the start of that execution, under lockstep.
std::optional<std::string> evidence_of_plan(const Plan& plan);

}  // namespace sleepysim
