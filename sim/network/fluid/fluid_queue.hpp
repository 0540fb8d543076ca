// The queue that the flows of one burst build up at one link.
#pragma once

#include <cstddef>
#include <vector>

namespace sleepysim {

/// Work, in seconds of the link's whole bandwidth, that comes evenly between two instants.
struct Inflow {
  double begin = 0;
  double end = 0;
  double work = 0;
};

/// First come, first served. It follows the backlog on a grid of instants, so it neither sorts nor
/// keeps the inflows. Call `start`, `add` for each inflow, `serve`, and then `wait`.
class FluidQueue {
 public:
  /// That many inflows will come between the two instants.
  void start(double first, double last, std::size_t inflows);
  void add(const Inflow& inflow);
  void serve();
  /// How long after its end the inflow's last byte leaves the link.
  double wait(const Inflow& inflow) const;

 private:
  /// From one instant of the grid to the next.
  struct Interval {
    /// What comes in it, and after `serve` also what is left of earlier ones.
    double work = 0;
    /// In the work of each whole interval, from this one on.
    double change = 0;
  };

  std::size_t interval_of(double time) const;
  double start_of(std::size_t interval) const;

  double first_ = 0;
  double width_ = 0;
  double per_second_ = 0;
  std::vector<Interval> intervals_;
};

}  // namespace sleepysim
