#include "sim/simgrid/process_engine.hpp"

#include <array>
#include <csignal>
#include <string>
#include <vector>

#include "sim/simgrid/versions.hpp"
#include "support/sanitizer.hpp"

namespace sleepysim {
namespace {

/// Undoes the signal handlers that SimGrid installs: its own for Ctrl-C exits with status 1.
class SignalKeeper {
 public:
  SignalKeeper() {
    for (Handler& handler : handlers_) sigaction(handler.signal, nullptr, &handler.action);
  }
  SignalKeeper(const SignalKeeper&) = delete;
  SignalKeeper& operator=(const SignalKeeper&) = delete;
  ~SignalKeeper() {
    for (const Handler& handler : handlers_) sigaction(handler.signal, &handler.action, nullptr);
  }

 private:
  struct Handler {
    int signal;
    struct sigaction action {};
  };
  std::array<Handler, 3> handlers_{{{SIGINT}, {SIGSEGV}, {SIGBUS}}};
};

simgrid::s4u::Engine* create_process_engine() {
  std::vector<std::string> words = {
      "sleepysim",
      "--log=root.threshold:critical",
      // A message takes latency + size / bandwidth. The default model multiplies latency by 13,
      // charges acknowledgements to the way back, and caps the rate by a TCP window.
      "--cfg=network/model:CM02",
      "--cfg=network/crosstraffic:0",
      "--cfg=network/TCP-gamma:1e30",
      // SimGridPlatform keeps the solver's weights well clear of this.
      std::string("--cfg=") + any_simgrid::solver_precision_option + ":1e-9",
      "--cfg=contexts/stack-size:256",
      "--cfg=debug/clean-atexit:0",
  };
  // The sanitizer cannot follow an exception on a stack that SimGrid switched to by hand.
  if (address_sanitizer) words.emplace_back("--cfg=contexts/factory:thread");
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  int count = static_cast<int>(words.size());

  const SignalKeeper signals;
  auto* engine = new simgrid::s4u::Engine(&count, arguments.data());
  any_simgrid::add_host(*any_simgrid::first_star_zone("root")->get_impl(), "lone");
  engine->get_netzone_root()->seal();
  // The clock is a double, so a run would otherwise round differently after each earlier one.
  simgrid::s4u::Engine::on_simulation_end_cb(any_simgrid::reset_clock);
  return engine;
}

}  // namespace

simgrid::s4u::Engine& process_engine() {
  // Never destroyed, so the process may exit at any moment, even from inside an actor.
  static simgrid::s4u::Engine* const engine = create_process_engine();
  return *engine;
}

simgrid::s4u::Host* lone_host() {
  static simgrid::s4u::Host* const host = process_engine().host_by_name("lone");
  return host;
}

}  // namespace sleepysim
