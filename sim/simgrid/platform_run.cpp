// Executions on a platform, and the search for the least Delta.
#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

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

/// Ample for one decision. Timers and long chains would pass the end of time with that.
Time first_delta_to_try(const Plan& plan) {
  constexpr Time second = 1'000'000'000;
  if (plan.instance->info().event_driven) return second;
  if (!plan.instance->is_log()) return longest_delta;
  const Time lag = plan.clock_lags.empty() ? 0 : std::ranges::max(plan.clock_lags);
  return std::min(10 * second + lag, longest_delta);
}

/// What `route` needs when no two rounds overlap.
Time probe_delta(const Plan& plan, SimGridPlatform& platform) {
  const Time delta = first_delta_to_try(plan);
  const auto network = make_route_network(platform.deployment(), platform.site_routes(), delta);
  const Time needed = longest_delay_in(run_without_actors(plan, *network, delta));
  if (needed > longest_delta) refuse_endless_round();
  return needed;
}

std::unique_ptr<Network> make_flow_network(const Plan& plan, SimGridPlatform& platform,
                                           Time delta) {
  if (plan.instance->info().event_driven || platform.deployment().overlapping_bursts) {
    return std::make_unique<EventFlowNetwork>(platform);
  }
  return std::make_unique<FlowNetwork>(platform, delta);
}

using RunWithDelta = std::function<Record(const Plan&, Time delta)>;

/// A pass with too short a Delta has told enough by its first late message, and the rest is slow.
Plan stopping_when_late(Plan plan) {
  plan.stop_when = [stop = std::move(plan.stop_when)](const Record& record) {
    return (stop && stop(record)) || record.longest_transit > record.delta;
  };
  return plan;
}

/// A longer slot gathers more transactions, whose block needs a longer slot. From above that could
/// settle far too high, so this climbs from the Delta without load, and gives up each pass early.
Record climb_to_delta(const Plan& plan, SimGridPlatform& platform, const RunWithDelta& run) {
  Plan unloaded = plan;
  unloaded.load.rate = 0;
  Time delta = probe_delta(unloaded, platform);
  for (int pass = 1;; ++pass) {
    Record record = run(stopping_when_late(plan), delta);
    if (record.longest_transit <= delta) return record;
    if (delta == longest_delta) refuse_endless_round();
    // Once messages are late, what they needed says little.
    delta = std::min(record.longest_transit, 2 * delta);
    delta = std::min(delta + delta / 100 * pass, longest_delta);
  }
}

RunWithDelta runner_for(SimGridPlatform& platform, PlatformModel model) {
  if (model == PlatformModel::flow) platform.attach_parties();
  return [&platform, is_flow = model == PlatformModel::flow](const Plan& plan, Time delta) {
    const Deployment& deployment = platform.deployment();
    const auto host_of = [&](PartyId party) {
      return is_flow ? platform.party_host(party) : platform.site_host(deployment.site_of[party]);
    };
    const auto network = is_flow ? make_flow_network(plan, platform, delta)
                                 : make_route_network(deployment, platform.site_routes(), delta);
    return run_actors(plan, *network, {.delta = delta, .host_of = host_of});
  };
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
  const RunWithDelta run = runner_for(platform, model);
  if (delta_nanoseconds) return run(plan, *delta_nanoseconds);
  if (plan.instance->rounds_per_slot() > 0 && plan.load.rate > 0 && !plan.load.per_round) {
    return climb_to_delta(plan, platform, run);
  }
  // A huge Delta would cost SimGrid's clock its precision, so `flow`'s first pass is only generous.
  const Time first = probe_delta(plan, platform) * (model == PlatformModel::flow ? 2 : 1);
  // Which rounds meet a link's fault depends on Delta, so some passes will have too short a one.
  return settle_delta(std::min(first, longest_delta), [&](Time delta) {
    return deployment.link_faults ? run(stopping_when_late(plan), delta) : run(plan, delta);
  });
}

}  // namespace sleepysim
