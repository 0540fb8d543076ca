// Executions on a platform, and the search for the least Delta.
#include <algorithm>
#include <functional>
#include <memory>

#include <fmt/format.h>

#include "sim/engine/lockstep.hpp"
#include "sim/model/limits.hpp"
#include "sim/network/nanoseconds.hpp"
#include "sim/network/stack.hpp"
#include "sim/simgrid/actors.hpp"
#include "sim/simgrid/engines.hpp"
#include "sim/simgrid/event_flow_network.hpp"
#include "sim/simgrid/flow_network.hpp"
#include "sim/simgrid/simgrid_platform.hpp"
#include "support/input_error.hpp"

namespace sleepysim {
namespace {

constexpr Time longest_delta = limits::nanoseconds_per_round;

Time longest_delay_in(const Record& record) {
  return std::max<Time>(1, record.longest_transit);
}

[[noreturn]] void refuse_endless_round() {
  throw InputError({},
                   fmt::format("a message takes longer than the greatest Delta, {:.0f} s",
                               seconds_of(longest_delta)),
                   "Raise network.bandwidth, or lower network.value_size");
}

/// Looks for a Delta that equals its run's longest delay. A run that takes no notice of the time
/// gives it at once. Any other gets the least Delta tried under which nothing was late.
Record settle_delta(Time delta, const std::function<Record(Time)>& run) {
  constexpr int patient_passes = 8;
  std::optional<Record> best;
  for (int pass = 1;; ++pass) {
    Record record = run(delta);
    const Time needed = longest_delay_in(record);
    if (needed == delta) return record;
    if (needed < delta) best = std::move(record);
    if (best && (needed >= best->delta || pass >= patient_passes)) return std::move(*best);
    if (delta == longest_delta && !best) refuse_endless_round();
    delta = std::min(pass < patient_passes ? needed : 2 * needed, longest_delta);
  }
}

/// Ample for one decision. Timers and a chain's load grow with Delta, so they start from less.
Time first_delta_to_try(const Instance& instance) {
  constexpr Time second = 1'000'000'000;
  if (instance.info().event_driven) return second;
  return instance.is_log() ? 10 * second : longest_delta;
}

/// What `route` needs when no two rounds overlap.
Time probe_delta(const Plan& plan, SimGridPlatform& platform) {
  const Time delta = first_delta_to_try(*plan.instance);
  const auto network = make_route_network(platform.deployment(), platform.site_routes(), delta);
  const Time needed = longest_delay_in(run_without_actors(plan, *network, delta));
  if (needed > longest_delta) refuse_endless_round();
  return needed;
}

Record run_route(const Plan& plan, SimGridPlatform& platform, std::optional<Time> delta) {
  const Deployment& deployment = platform.deployment();
  const auto host_of = [&](PartyId party) { return platform.site_host(deployment.site_of[party]); };
  const auto run = [&](Time length) {
    const auto network = make_route_network(deployment, platform.site_routes(), length);
    return run_actors(plan, *network, {.delta = length, .host_of = host_of});
  };
  return delta ? run(*delta) : settle_delta(probe_delta(plan, platform), run);
}

std::unique_ptr<Network> make_flow_network(const Plan& plan, SimGridPlatform& platform,
                                           Time delta) {
  if (plan.instance->info().event_driven || platform.deployment().overlapping_bursts) {
    return std::make_unique<EventFlowNetwork>(platform);
  }
  return std::make_unique<FlowNetwork>(platform, delta);
}

Record run_flow(const Plan& plan, SimGridPlatform& platform, std::optional<Time> delta) {
  platform.attach_parties();
  const auto host_of = [&](PartyId party) { return platform.party_host(party); };
  const auto run = [&](Time length) {
    const auto network = make_flow_network(plan, platform, length);
    return run_actors(plan, *network, {.delta = length, .host_of = host_of});
  };
  if (delta) return run(*delta);
  // A huge Delta would cost SimGrid's clock its precision, so the first pass is only generous.
  return settle_delta(std::min(2 * probe_delta(plan, platform), longest_delta), run);
}

void check_platform_parties(std::size_t parties, PlatformModel model) {
  if (model == PlatformModel::flow && parties > most_flow_parties) {
    throw InputError(
        {}, fmt::format("`flow` takes at most {} parties, not {}", most_flow_parties, parties),
        "Use `--model route`, which computes the same delays to within 15%");
  }
  if (parties > limits::simgrid_parties) {
    throw InputError({},
                     fmt::format("SimGrid holds at most {} parties as actors, not {}",
                                 limits::simgrid_parties, parties),
                     "Use `--model lockstep`");
  }
}

}  // namespace

Record run_on_platform(const Plan& plan, const Deployment& deployment, PlatformModel model,
                       std::optional<Time> delta_nanoseconds) {
  check_platform_parties(deployment.site_of.size(), model);
  SimGridPlatform platform(deployment);
  return model == PlatformModel::route ? run_route(plan, platform, delta_nanoseconds)
                                       : run_flow(plan, platform, delta_nanoseconds);
}

}  // namespace sleepysim
