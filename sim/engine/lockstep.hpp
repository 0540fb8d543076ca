// The paper's Delta = 1 model as a plain loop.
#pragma once

#include <memory>
#include <utility>

#include "sim/engine/plan.hpp"
#include "sim/engine/record.hpp"

namespace sleepysim {

class Execution;

/// Runs execution after execution in the same memory. One for each thread.
class Lockstep {
 public:
  Lockstep();
  ~Lockstep();

  /// The record, and every handle into it, is good until the next run. What the adversary throws
  /// passes through; what the protocol throws becomes the record's fault. With a longer Delta it is
  /// the `bounded` model at its slowest.
  const Record& run(const Plan& plan, Time delta = 1);

 private:
  std::unique_ptr<Execution> execution_;
  /// What decided which kind of execution that is.
  std::pair<bool, bool> form_;
};

Record run_lockstep(const Plan& plan);

/// The same loop over a network whose arrivals are computed, not simulated.
Record run_without_actors(const Plan& plan, Network& network, Time delta);

}  // namespace sleepysim
