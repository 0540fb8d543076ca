// The `bounded` model: Delta ticks to a round, and delays chosen by the adversary.
#include "sim/simgrid/actors.hpp"
#include "sim/simgrid/engines.hpp"
#include "sim/simgrid/process_engine.hpp"

namespace sleepysim {
namespace {

constexpr double seconds_per_tick = 1e-6;

}  // namespace

Record run_bounded(const Plan& plan, Time delta_ticks, Delays delays) {
  const PartyId half = plan.instance->parameters().parties / 2;
  // Each Delta gets orders of arrival of its own, not those of another Delta stretched.
  const std::uint64_t seed = Random(Random::mix(plan.seed, delta_ticks), "delays").next();
  const auto policy = [=](PartyId sender, PartyId recipient, std::uint64_t salt) -> Time {
    switch (delays) {
      case Delays::min: return 1;
      case Delays::max: return delta_ticks;
      case Delays::split: return (sender < half) == (recipient < half) ? 1 : delta_ticks;
      case Delays::random: break;
    }
    return 1 + Random(Random::mix(seed + salt, recipient)).below(static_cast<int>(delta_ticks));
  };
  const auto policy_class = [=](PartyId recipient) {
    if (delays == Delays::random) return recipient;
    return delays == Delays::split && recipient >= half ? 1 : 0;
  };
  return run_actors(plan, Timing{.policy = policy, .policy_class = policy_class},
                    {.delta = delta_ticks,
                     .seconds_per_unit = seconds_per_tick,
                     .host_of = [](PartyId /*party*/) { return lone_host(); }});
}

}  // namespace sleepysim
