// The executions of one calibration, and what each needs of Delta.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "sim/simgrid/engines.hpp"
#include "studies/calibrate/calibrate.hpp"
#include "studies/calibrate/probes.hpp"

namespace sleepysim::calibration {

struct Need {
  Time delta = 0;
  /// A correct party was cut off from a gossip overlay, which no Delta mends.
  bool is_cut_off = false;

  friend bool operator==(const Need&, const Need&) = default;
};

/// Runs plans with the parties where one scenario puts them. A plan's own clocks are only one draw,
/// so a need is measured with the clocks in step, and then allows for the two that are furthest
/// apart.
class Testbed {
 public:
  Testbed(const NetworkSpec& network, Deployment deployment);

  const Deployment& deployment() const { return deployment_; }
  Time skew_allowance() const { return skew_allowance_; }

  /// Without a Delta, at the least under which nothing is late.
  Record run(const Plan& plan, std::optional<Time> delta) const;
  Record run_in_step(Plan plan, std::optional<Time> delta) const;
  /// The Delta that the plan needs when it runs at `delta`. If that is more than `delta`, the run
  /// stops there, and a longer one might need more still.
  Need need_at(Plan plan, Time delta) const;
  /// The same, but where `delta` is too short it tries longer ones.
  Need need_from(const Plan& plan, Time delta) const;
  /// A rough measure of how long the run took to compute, in units of about 10 ns. Budgets are set
  /// in it and not by the clock, so that a result does not depend on the machine.
  std::uint64_t work_of(const Record& record) const;

 private:
  Deployment deployment_;
  PlatformModel model_;
  Time skew_allowance_;
};

struct Trial {
  Probe probe;
  /// With the clocks in step, at the least Delta.
  Record record;
};

class Trials {
 public:
  explicit Trials(Testbed testbed) : testbed_(std::move(testbed)) {}

  const Testbed& testbed() const { return testbed_; }
  const std::deque<Trial>& all() const { return trials_; }
  const Trial& run(Probe probe);

  const Trial& heaviest() const;
  /// The Delta that the first rounds of every trial need.
  Time needed_before(Round end) const;
  std::optional<MeasuredLatency> measure(const Trial* trial, Time delta) const;
  /// Of a chain's rounds, only the first and the slowest.
  std::vector<RoundNeed> needs_of(const Record& record) const;

 private:
  Testbed testbed_;
  std::deque<Trial> trials_;
};

/// See Need::is_cut_off.
bool is_cut_off(const Record& record);
/// The record must have a chain.
ChainPace pace_of(const Record& record, std::string run);
/// For a chain, its blocks' mean, in rounds that are rounded up.
std::optional<Latency> latency_in(const Record& record);

}  // namespace sleepysim::calibration
