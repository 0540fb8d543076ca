#include "sim/engine/lockstep.hpp"

#include "sim/engine/execution.hpp"

namespace sleepysim {

Lockstep::Lockstep() = default;

Lockstep::~Lockstep() = default;

const Record& Lockstep::run(const Plan& plan, Time delta) {
  const Instance& instance = *plan.instance;
  const std::pair form(instance.info().event_driven, instance.repeats_broadcast());
  if (std::exchange(form_, form) != form || !execution_) execution_ = make_execution(instance);
  PlainLoop loop;
  execution_->run(plan, {.delta = delta}, loop);
  return execution_->record();
}

Record run_lockstep(const Plan& plan) {
  const std::unique_ptr<Execution> execution = make_execution(*plan.instance);
  PlainLoop loop;
  execution->run(plan, {}, loop);
  execution->close();
  return std::move(execution->record());
}

Record run_without_actors(const Plan& plan, Network& network, Time delta) {
  const std::unique_ptr<Execution> execution = make_execution(*plan.instance);
  PlainLoop loop;
  execution->run(plan, {.delta = delta, .network = &network}, loop);
  network.finish();
  execution->close();
  return std::move(execution->record());
}

}  // namespace sleepysim
