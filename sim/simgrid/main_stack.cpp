#include "sim/simgrid/main_stack.hpp"

#include "sim/simgrid/versions.hpp"

namespace sleepysim {
namespace {

bool has_interpreter = false;

}  // namespace

void keep_user_code_on_main_thread() {
  has_interpreter = true;
}

bool is_user_code_on_main_thread() {
  return has_interpreter;
}

void on_main_stack(const std::function<void()>& work) {
  if (!simgrid::s4u::Engine::is_initialized() || simgrid::s4u::Actor::is_maestro()) return work();
  any_simgrid::run_in_kernel(work);
}

}  // namespace sleepysim
