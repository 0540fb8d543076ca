#include "sim/simgrid/actors.hpp"

#include <exception>
#include <string>

#include <algorithm>
#include <simgrid/Exception.hpp>
#include <simgrid/s4u/Semaphore.hpp>
#include <utility>

#include "sim/engine/execution.hpp"
#include "sim/simgrid/main_stack.hpp"
#include "sim/simgrid/process_engine.hpp"
#include "sim/simgrid/versions.hpp"

namespace sleepysim {
namespace {

namespace s4u = simgrid::s4u;

// It runs personas, strategies and the network model, which need more room than a party's step.
constexpr unsigned adversary_stack_kibibytes = 2048;

// The adversary's actor keeps the clock and wakes each party that is to act. A sleeping party's
// actor stays blocked. Waking by semaphore, not by timer, fixes the order within an instant
// whatever the rounding of SimGrid's clock.
class ActorDriver final : public Driver {
 public:
  ActorDriver(const Plan& plan, Timing timing, const ActorSetting& setting)
      : plan_(plan),
        timing_(std::move(timing)),
        setting_(setting),
        execution_(make_execution(*plan.instance)) {}

  Record run() {
    s4u::Engine& engine = process_engine();
    origin_ = s4u::Engine::get_clock();
    all_served_ = s4u::Semaphore::create(0);
    for (PartyId party = 0; party < plan_.instance->parameters().parties; ++party) {
      wake_ups_.push_back(s4u::Semaphore::create(0));
      any_simgrid::start_actor("party-" + std::to_string(party), setting_.host_of(party),
                               [this, party] { run_party(party); });
    }
    s4u::Actor::init("adversary", setting_.host_of(0))
        ->set_stacksize(adversary_stack_kibibytes)
        ->start([this] { run_adversary(); });
    engine.run();
    if (failure_) std::rethrow_exception(failure_);
    execution_->close();
    if (timing_.network != nullptr)
      execution_->record().gossip = timing_.network->gossip_statistics();
    return std::move(execution_->record());
  }

  void wait_until(Time time) override {
    if (time <= std::exchange(reached_, std::max(reached_, time))) return;
    s4u::this_actor::sleep_until(origin_ + static_cast<double>(time) * setting_.seconds_per_unit);
  }

  void activate(Execution& execution, std::span<const PartyId> parties) override {
    serving_ = &execution;
    unserved_ = parties.size();
    for (const PartyId party : parties) wake_ups_[party]->release();
    all_served_->acquire();
  }

 private:
  void run_party(PartyId party) {
    for (wake_ups_[party]->acquire(); !over_; wake_ups_[party]->acquire()) {
      serve(party);
      if (--unserved_ == 0) all_served_->release();
    }
  }

  void serve(PartyId party) {
    if (!is_user_code_on_main_thread()) return serving_->serve(party);
    // Other actors run while one waits for the main stack, so the turn must go there as a whole.
    on_main_stack([&] { serving_->serve(party); });
  }

  void run_adversary() {
    // An exception that left an actor would make SimGrid abort the process.
    try {
      execution_->run(plan_, timing_, *this);
    } catch (const simgrid::ForcefulKillException&) {
      throw;
    } catch (...) {
      failure_ = std::current_exception();
    }
    if (timing_.network != nullptr) timing_.network->finish();
    over_ = true;
    for (const s4u::SemaphorePtr& wake_up : wake_ups_) wake_up->release();
  }

  const Plan& plan_;
  Timing timing_;
  const ActorSetting& setting_;
  std::unique_ptr<Execution> execution_;
  /// That one, or in a chain of broadcasts one of its slots.
  Execution* serving_ = nullptr;
  Time reached_ = 0;
  double origin_ = 0;
  std::vector<s4u::SemaphorePtr> wake_ups_;
  s4u::SemaphorePtr all_served_;
  std::size_t unserved_ = 0;
  bool over_ = false;
  std::exception_ptr failure_;
};

}  // namespace

Record run_actors(const Plan& plan, Timing timing, const ActorSetting& setting) {
  timing.delta = setting.delta;
  return ActorDriver(plan, std::move(timing), setting).run();
}

Record run_actors(const Plan& plan, Network& network, const ActorSetting& setting) {
  return run_actors(plan, Timing{.network = &network}, setting);
}

}  // namespace sleepysim
