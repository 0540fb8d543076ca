// The queue that the flows of one burst build up at one link.
#pragma once

#include <span>
#include <vector>

namespace sleepysim {

/// Work, in seconds of the link's whole bandwidth, that comes evenly between two instants.
struct Inflow {
  int flow = 0;
  double begin = 0;
  double end = 0;
  double work = 0;
  /// The answer: how long after `end` its last byte leaves the link.
  double wait = 0;
  /// What TCP adds to that, where the queue overflows.
  double repair = 0;
};

/// First come, first served. It follows the backlog on a grid of instants, which needs no sorting.
class FluidQueue {
 public:
  void serve(std::span<Inflow> inflows);

 private:
  /// What changes between one instant of the grid and the next.
  struct Interval {
    double work = 0;
    /// In the work of each whole interval, from this one on.
    double change = 0;
    double backlog = 0;
  };

  std::vector<Interval> intervals_;
};

}  // namespace sleepysim
