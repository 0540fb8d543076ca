#include "sim/engine/lockstep.hpp"

#include "sim/engine/execution.hpp"

namespace sleepysim {

Lockstep::Lockstep() : execution_(std::make_unique<Execution>()) {}

Lockstep::~Lockstep() = default;

const Record& Lockstep::run(const Plan& plan) {
  PlainLoop loop(*execution_);
  execution_->run(plan, {}, loop);
  return execution_->record();
}

Record run_lockstep(const Plan& plan) {
  return Lockstep().run(plan);
}

Record run_without_actors(const Plan& plan, Network& network, Time delta) {
  Execution execution;
  PlainLoop loop(execution);
  execution.run(plan, {.delta = delta, .network = &network}, loop);
  network.finish();
  execution.close();
  return std::move(execution.record());
}

}  // namespace sleepysim
