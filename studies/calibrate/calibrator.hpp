// The steps of one calibration, under one transport.
#pragma once

#include "runner/run.hpp"
#include "studies/calibrate/calibrate.hpp"
#include "studies/calibrate/trials.hpp"

namespace sleepysim::calibration {

class Calibrator {
 public:
  /// The scenario is on a platform, and has no Delta. Throws InputError.
  Calibrator(const Scenario& scenario, const CalibrationOptions& options);

  /// `tells_reliability` has runs sampled even where the safe Delta does not rest on them.
  Calibration measure(bool tells_reliability);
  /// After `measure`.
  Advice advice() const;

 private:
  const Instance& instance() const { return *prepared_.plan.instance; }
  bool decides_once_in_rounds() const {
    return !instance().is_log() && !instance().info().event_driven;
  }

  void run_trials();
  void find_needs();
  void sample_seeds(bool tells_reliability);
  void cover_needs_at_safe_delta();
  void measure_latencies();
  void measure_chain();
  void judge();

  const CalibrationOptions& options_;
  Scenario unheld_;
  Preparation prepared_;
  Trials trials_;
  Calibration result_;
  const Trial* own_ = nullptr;
  const Trial* good_ = nullptr;
  /// Through the fallback, or with a silent leader.
  const Trial* bad_ = nullptr;
};

}  // namespace sleepysim::calibration
