#include "studies/calibrate/reliability.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "runner/run.hpp"
#include "sim/model/limits.hpp"
#include "sim/network/tcp_connection.hpp"
#include "studies/calibrate/trials.hpp"
#include "studies/sweep/workers.hpp"
#include "support/text.hpp"

namespace sleepysim::calibration {
namespace {

constexpr std::uint64_t work_for_sampling = 1'500'000'000;
constexpr std::uint64_t work_for_an_aside = 150'000'000;
constexpr int fewest_sampled_runs = 3;

/// Enough for several runs to lie beyond the quantile, as far as the budget goes.
int runs_to_sample(double share, std::uint64_t work, bool is_aside) {
  const double beyond = is_aside ? 4 : 10;
  const double wanted =
      std::clamp(std::round(beyond / (1 - share)), 200.0, 1.0 * most_sampled_runs);
  const std::uint64_t affordable =
      (is_aside ? work_for_an_aside : work_for_sampling) / std::max<std::uint64_t>(work, 1);
  return std::max(fewest_sampled_runs,
                  static_cast<int>(std::min(affordable, static_cast<std::uint64_t>(wanted))));
}

Reliability reliability_of(const std::vector<Need>& needs, double share) {
  std::vector<Time> deltas;
  deltas.reserve(needs.size());
  for (const Need& need : needs) deltas.push_back(need.delta);
  return {share, static_cast<int>(needs.size()), quantile_of(std::move(deltas), share),
          static_cast<int>(std::ranges::count_if(needs, &Need::is_cut_off))};
}

class SeedSampler {
 public:
  SeedSampler(const Scenario& scenario, const CalibrationOptions& options)
      : scenario_(scenario), options_(options) {}

  /// What each of the first runs needs, when it is tried at `delta` first.
  std::vector<Need> needs(int runs, Time delta) const {
    std::vector<Need> found(runs);
    if (options_.jobs > 1) fill_in_workers(found, delta);
    // A run that failed in a worker fails again here, where its error can be told.
    for (int run = 0; run < runs; ++run) {
      if (found[run].delta > 0) continue;
      report(run, runs);
      found[run] = need(run, delta);
    }
    return found;
  }

 private:
  Need need(std::int64_t run, Time delta) const {
    Scenario scenario = scenario_;
    scenario.seed = Random::mix(Random(scenario_.seed, "calibration").next(), run);
    const Preparation prepared = prepare_scenario(scenario);
    return Testbed(scenario.network, prepared.deployment.value_or(Deployment{}))
        .need_from(prepared.plan, std::min<Time>(delta, limits::nanoseconds_per_round));
  }

  void fill_in_workers(std::vector<Need>& found, Time delta) const {
    std::int64_t issued = 0;
    int done = 0;
    bool has_failed = false;
    const auto perform = [&](std::int64_t run) {
      try {
        const Need needed = need(run, delta);
        return fmt::format("{} {} {}\n", run, needed.delta, needed.is_cut_off);
      } catch (const std::exception&) {
        return fmt::format("{} 0 false\n", run);
      }
    };
    const auto take = [&](const std::string& line) {
      const auto words = split(trim(line), ' ');
      const Time need = parse_integer(words[1]).value_or(0);
      found[parse_integer(words.front()).value_or(0)] = {need, words.back() == "true"};
      has_failed = has_failed || need == 0;
      report(++done, static_cast<int>(found.size()));
    };
    sweep::run_in_workers(
        {.tasks = std::ssize(found),
         .next = [&] { return issued++; },
         .perform = perform,
         .finished = take,
         .crashed = [&](std::int64_t /*run*/, const std::string& /*how*/) { has_failed = true; },
         .should_stop = [&] { return has_failed; }},
        options_.jobs);
  }

  void report(int done, int runs) const {
    if (options_.progress) options_.progress(done, runs);
  }

  const Scenario& scenario_;
  const CalibrationOptions& options_;
};

}  // namespace

bool has_unbounded_delays(const NetworkSpec& network, const Deployment& deployment) {
  const auto is_jittery = [](const Link& link) { return link.jitter_seconds > 0; };
  const auto is_lossy = [](const LinkFaultSpec& fault) { return fault.loss > 0; };
  return network.gossip_degree || can_lose_segments(deployment) ||
         std::ranges::any_of(network.faults.links, is_lossy) ||
         (network.tcp && std::ranges::any_of(deployment.topology->links(), is_jittery));
}

bool has_random_delays(const NetworkSpec& network, const Deployment& deployment) {
  return network.jitter > 0 || has_unbounded_delays(network, deployment);
}

// A delay may depend on Delta, as when connections go cold in a longer round, or blocks fill up. So
// the runs are made near the answer: a few find where that is, and show whether it matters.
Reliability measure_reliability(const Scenario& scenario, Time first_delta, std::uint64_t work,
                                bool is_aside, const CalibrationOptions& options) {
  const double share = options.share.value_or(default_timely_share);
  // Under a load the delays always depend on Delta, so most runs are made several times.
  if (scenario.load.rate > 0) work *= 4;
  const int runs = options.runs.value_or(runs_to_sample(share, work, is_aside));
  const int few = std::max(1, runs / 16);
  const SeedSampler sampler(scenario, options);

  const Time near = reliability_of(sampler.needs(few, first_delta), share).delta.estimate;
  const std::vector<Need> needs = sampler.needs(runs, near);
  const Reliability found = reliability_of(needs, share);
  const Time answer = found.delta.estimate;
  const bool is_far = std::abs(answer - near) > near / 20;
  if (is_far && sampler.needs(few, answer) != std::vector(needs.begin(), needs.begin() + few))
    return reliability_of(sampler.needs(runs, answer), share);
  return found;
}

}  // namespace sleepysim::calibration
