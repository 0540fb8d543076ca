#include "sim/chain/slot_execution.hpp"
#include "sim/engine/round_execution.hpp"
#include "sim/events/event_execution.hpp"

namespace sleepysim {

std::unique_ptr<Execution> make_execution(const Instance& instance) {
  if (instance.repeats_broadcast()) return std::make_unique<SlotExecution>();
  if (instance.info().event_driven) return std::make_unique<EventExecution>();
  return std::make_unique<RoundExecution>();
}

}  // namespace sleepysim
