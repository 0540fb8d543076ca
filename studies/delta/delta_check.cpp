#include "studies/delta/delta_check.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "runner/claims.hpp"
#include "studies/delta/claims.hpp"
#include "studies/delta/variants.hpp"
#include "studies/scope.hpp"

namespace sleepysim {
namespace delta {
namespace {

// Every message of `flow` is a simulated communication, so it takes only a small sample.
constexpr int most_flow_parties = 32;
constexpr int most_flow_scenarios = 6;

struct Target {
  DeltaRow row;
  std::vector<NetworkSpec> networks;
};

Target bounded_target(const NetworkSpec& base, Time ticks) {
  Target target{{.network = "bounded", .delta = ticks}};
  for (const Delays delays : {Delays::min, Delays::max, Delays::random, Delays::split}) {
    target.networks.push_back(
        {.model = NetworkModel::bounded, .delta = ticks, .delays = delays, .cost = base.cost});
  }
  return target;
}

Target platform_target(const Scenario& base, const Node& platform, NetworkModel model) {
  NetworkSpec network = base.network;
  network.model = model;
  network.platform = platform;
  network.delta.reset();
  network.asynchronous = false;
  network.faults = {};
  const std::string name = fmt::format("{} on {}", model == NetworkModel::flow ? "flow" : "route",
                                       load_platform(platform, base.directory)->name);
  return {{.network = name, .on_platform = true}, {network}};
}

std::vector<Target> targets_for(const Scenario& base, const DeltaCheckOptions& options) {
  std::vector<Target> targets;
  targets.reserve(options.deltas.size());
  for (const Time ticks : options.deltas) targets.push_back(bounded_target(base.network, ticks));
  std::vector<Node> platforms;
  platforms.reserve(options.platforms.size());
  for (const std::string& name : options.platforms) platforms.push_back(Node::scalar(name));
  if (!base.network.platform.is_null()) platforms = {base.network.platform};
  for (const Node& platform : platforms) {
    targets.push_back(platform_target(base, platform, NetworkModel::route));
  }
  const bool needs_route = base.network.tcp || base.network.gossip_degree;
  if (!platforms.empty() && base.parameters.parties <= most_flow_parties && !needs_route) {
    targets.push_back(platform_target(base, platforms.front(), NetworkModel::flow));
  }
  return targets;
}

std::string why_no_churn(const Scenario& scenario) {
  const ProtocolInfo& protocol = *scenario.protocol;
  const ProtocolClaims claims = Instance(protocol, scenario.parameters).claims();
  if (const auto& [level, fallback] = claims.participation; level != Participation::dynamic) {
    return fmt::format("{} assumes {} participation",
                       fallback.empty() ? protocol.name : "the fallback " + fallback,
                       name_of(level));
  }
  if (scenario.parameters.rho > claims.resilience.level)
    return "rho is above the protocol's resilience";
  if (scenario.parameters.reading == Reading::literal && protocol.has_literal_reading) {
    return "the literal reading is unsafe at Delta = 1";
  }
  return "";
}

// A scenario that fixes its own Delta, or times events inside rounds, is also run untouched.
bool runs_as_given(const Scenario& scenario) {
  return scenario.network.delta.value_or(1) != 1 || has_own_churn(scenario) ||
         !scenario.adversary.script.delays.empty() || scenario.network.faults.clock_skew > 0;
}

// The platform's settings count in the runs on a platform, and the others in the run as given.
std::vector<std::string> check_warnings(const Scenario& base, const std::vector<Target>& targets) {
  const auto on_platform =
      std::ranges::find_if(targets, [](const Target& target) { return target.row.on_platform; });
  Scenario placed = at_delta_one(base);
  placed.given = base.given;
  if (on_platform != targets.end()) placed.network = on_platform->networks.front();
  const Preparation prepared = prepare_scenario(placed);
  SettingUse use = setting_use_of(placed, prepared);
  use.idle({"expect"}, "delta-check does not check it; `verify` does");
  const SettingUse::Keys of_own_run{"network.delays", "network.asynchronous", "adversary.delays",
                                    "adversary.shifts", "adversary.backlog"};
  use.applied(of_own_run);
  use.idle({"load"}, "delta-check compares which blocks are confirmed, not what they hold");
  if (has_own_churn(base)) use.applied({"adversary.participation"});
  if (!runs_as_given(base)) {
    use.idle({"network.model"}, "delta-check runs under each model in turn");
    use.idle({"network.delays"}, "delta-check tries each policy in turn");
    use.idle({"adversary.backlog"}, "under churn, delta-check orders backlogs at random");
    use.idle({"network.asynchronous"}, "delta-check compares synchronous runs");
  }
  std::vector<std::string> warnings = use.enforce();
  add_warnings(warnings, warnings_of(prepared));
  if (!runs_as_given(base)) return warnings;
  for (const UnusedSetting& setting : setting_use_of(base, prepare_scenario(base)).unused()) {
    if (std::ranges::count(of_own_run, setting.key) == 0) continue;
    setting.refuse_if_decisive();
    warnings.push_back(setting.warning());
  }
  return warnings;
}

class Checker {
 public:
  Checker(const Scenario& base, const DeltaCheckOptions& options)
      : targets_(targets_for(base, options)), measures_skew_(options.measures_skew) {
    refuse_outages(base);
    check_.is_event_driven = base.protocol->event_driven;
    check_.protocol = base.protocol->name;
    check_.parties = base.parameters.parties;
    check_.churn_skipped = why_no_churn(base);
    check_.warnings = check_warnings(base, targets_);
  }

  void check(const Scenario& scenario) {
    const Outcome reference = run_faultless(at_delta_one(scenario));
    if (check_.scenarios++ == 0) {
      check_.claimed_latency = reference.record.instance->claimed_latency();
      add_warnings(check_.warnings, reference.warnings);
      add_warnings(check_.warnings, broken_assumptions(reference.verdicts));
      if (runs_as_given(scenario)) check_as_given(scenario, reference);
    }
    if (reference.verdicts.failure() != nullptr) ++check_.violating_references;
    if (!has_output(reference)) ++check_.undecided_references;
    if (measures_skew_ && has_output(reference) && reference.verdicts.failure() == nullptr &&
        broken_assumptions(reference.verdicts).empty()) {
      sound_scenarios_.push_back(reference.scenario);
    }
    churn_applied_ = churn_applied_ || churn_applies(reference);
    const Scenario churned = with_churn(reference);
    for (auto& [row, networks] : targets_) {
      for (const NetworkSpec& network : networks) {
        if (network.model == NetworkModel::flow && check_.scenarios > most_flow_scenarios) continue;
        judge_aligned(row, reference, run_on(reference.scenario, network));
        const bool has_inside = network.delta != 1;
        if (has_inside && churn_applies(reference)) {
          judge_churned(row, reference, run_on(churned, network));
        }
      }
    }
  }

  DeltaCheck finish() {
    if (check_.churn_skipped.empty() && !churn_applied_)
      check_.churn_skipped =
          "no scenario is both within the protocol's claims and safe at Delta = 1";
    for (Target& target : targets_) check_.rows.push_back(std::move(target.row));
    check_.skew = measure_skew_tolerance(sound_scenarios_);
    if (const auto& failure = check_.skew.failure) {
      check_.mismatches.push_back({.claim = "skew",
                                   .network = "bounded, with skew within the guarantee",
                                   .story = failure->story,
                                   .reference = failure->reference,
                                   .differing = failure->skewed});
    }
    return std::move(check_);
  }

 private:
  static Outcome run_on(Scenario scenario, const NetworkSpec& network) {
    scenario.network = network;
    return run_faultless(scenario);
  }

  bool churn_applies(const Outcome& reference) const {
    const Verdicts& verdicts = reference.verdicts;
    return check_.churn_skipped.empty() && !verdicts.boundedness.violated() &&
           !verdicts.corruption_model.violated() && !breaks_own_assumption(verdicts) &&
           unsafety_in(verdicts) == nullptr;
  }

  void check_as_given(const Scenario& scenario, const Outcome& reference) {
    const NetworkSpec& network = scenario.network;
    const bool churns = has_own_churn(scenario);
    DeltaRow row{.network = "as given", .on_platform = network.on_platform()};
    const Outcome given = run_faultless(scenario);
    if (!churns) {
      judge_aligned(row, reference, given);
    } else if (churn_applies(reference)) {
      judge_churned(row, reference, given);
    }
    check_.rows.push_back(std::move(row));
  }

  void judge_aligned(DeltaRow& row, const Outcome& reference, const Outcome& run) {
    row.delta = std::max(row.delta, run.record.delta);
    tally("same_outcome", row, row.same_outcome, compare_outcomes(reference, run), reference, run);
  }

  void judge_churned(DeltaRow& row, const Outcome& reference, const Outcome& run) {
    if (run.verdicts.boundedness.violated() || breaks_own_assumption(run.verdicts)) return;
    row.delta = std::max(row.delta, run.record.delta);
    row.mid_round_decisions += count_mid_round_decisions(run.record);
    tally("churn_safety", row, row.churn_safety, find_unsafety(reference, run), reference, run);
    if (reference.verdicts.good_case_latency.status != Status::holds) return;
    tally("churn_latency", row, row.churn_latency, find_slowness(run), reference, run);
    row.boundary_latency = std::max(row.boundary_latency, boundary_latency(run.record));
    if (const std::optional<Latency>& latency = run.verdicts.latency) {
      row.waker_latency = std::max(row.waker_latency, static_cast<double>(latency->time) /
                                                          static_cast<double>(run.record.delta));
    }
  }

  void tally(const std::string& claim, const DeltaRow& row, ClaimTally& counts,
             const std::optional<Difference>& difference, const Outcome& reference,
             const Outcome& run) {
    ++counts.runs;
    if (!difference) return;
    ++counts.failures;
    const auto same_claim = [&](const DeltaMismatch& known) { return known.claim == claim; };
    if (std::any_of(check_.mismatches.begin(), check_.mismatches.end(), same_claim)) return;
    std::string network = row.network;
    if (!row.on_platform) {
      network += fmt::format(", Delta = {}, delays {}", run.record.delta,
                             name_of(run.scenario.network.delays));
    }
    check_.mismatches.push_back({claim, network, difference->party, difference->round,
                                 difference->story, reference.scenario, run.scenario});
  }

  std::vector<Target> targets_;
  DeltaCheck check_;
  bool churn_applied_ = false;
  bool measures_skew_;
  std::vector<Scenario> sound_scenarios_;
};

DeltaCheck check_each(const std::vector<Scenario>& scenarios, const DeltaCheckOptions& options) {
  Checker checker(scenarios.front(), options);
  int done = 0;
  for (const Scenario& scenario : scenarios) {
    checker.check(scenario);
    if (options.progress) options.progress(++done, static_cast<int>(scenarios.size()));
  }
  return checker.finish();
}

}  // namespace
}  // namespace delta

DeltaCheck check_delta(const Scenario& scenario, const DeltaCheckOptions& options) {
  return delta::check_each({scenario}, options);
}

DeltaCheck check_delta_family(const Scenario& base, const DeltaCheckOptions& options) {
  return delta::check_each(delta::family_of(base, options.scenarios), options);
}

}  // namespace sleepysim
