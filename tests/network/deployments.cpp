#include "tests/network/deployments.hpp"

#include <exception>

#include "sim/simgrid/process_engine.hpp"
#include "sim/simgrid/versions.hpp"

namespace sleepysim::testing {

void run_as_actor(const std::function<void()>& code) {
  std::exception_ptr failure;
  any_simgrid::start_actor("test", lone_host(), [&] {
    try {
      code();
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  });
  process_engine().run();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace sleepysim::testing
