#include "sim/simgrid/actors.hpp"

#include <exception>
#include <string>

#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Semaphore.hpp>

#include "sim/engine/execution.hpp"
#include "sim/simgrid/process_engine.hpp"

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
      : plan_(plan), timing_(std::move(timing)), setting_(setting) {}

  Record perform() {
    s4u::Engine& engine = process_engine();
    origin_ = s4u::Engine::get_clock();
    all_served_ = s4u::Semaphore::create(0);
    for (PartyId party = 0; party < plan_.instance->parameters().parties; ++party) {
      alarms_.push_back(s4u::Semaphore::create(0));
      s4u::Actor::create("party-" + std::to_string(party), setting_.host_of(party),
                         [this, party] { live_as_party(party); });
    }
    s4u::Actor::init("adversary", setting_.host_of(0))
        ->set_stacksize(adversary_stack_kibibytes)
        ->start([this] { live_as_adversary(); });
    engine.run();
    if (failure_) std::rethrow_exception(failure_);
    execution_.close();
    return std::move(execution_.record());
  }

  void wait_until(Time time) override {
    s4u::this_actor::sleep_until(origin_ + static_cast<double>(time) * setting_.seconds_per_unit);
  }

  void activate(std::span<const PartyId> parties) override {
    unserved_ = parties.size();
    for (const PartyId party : parties) alarms_[party]->release();
    all_served_->acquire();
  }

 private:
  void live_as_party(PartyId party) {
    for (alarms_[party]->acquire(); !over_; alarms_[party]->acquire()) {
      execution_.serve(party);
      if (--unserved_ == 0) all_served_->release();
    }
  }

  void live_as_adversary() {
    // An exception that left an actor would make SimGrid abort the process.
    try {
      execution_.run(plan_, timing_, *this);
    } catch (const std::exception&) {
      failure_ = std::current_exception();
    }
    if (timing_.network != nullptr) timing_.network->finish();
    over_ = true;
    for (const s4u::SemaphorePtr& alarm : alarms_) alarm->release();
  }

  const Plan& plan_;
  Timing timing_;
  const ActorSetting& setting_;
  Execution execution_;
  double origin_ = 0;
  std::vector<s4u::SemaphorePtr> alarms_;
  s4u::SemaphorePtr all_served_;
  std::size_t unserved_ = 0;
  bool over_ = false;
  std::exception_ptr failure_;
};

}  // namespace

Record run_actors(const Plan& plan, Timing timing, const ActorSetting& setting) {
  timing.delta = setting.delta;
  return ActorDriver(plan, std::move(timing), setting).perform();
}

Record run_actors(const Plan& plan, Network& network, const ActorSetting& setting) {
  return run_actors(plan, Timing{.network = &network}, setting);
}

}  // namespace sleepysim
