// How busy a link is over time with the bursts that were sent so far.
#pragma once

#include <vector>

namespace sleepysim {

/// A step function of time. Work is in seconds of the link's whole bandwidth. Earlier bursts keep
/// what they have reserved, and a later one gets what is left.
class LinkTimeline {
 public:
  struct Wait {
    double seconds = 0;
    /// How many of others' copies the link serves meanwhile.
    double copies = 0;
  };

  /// How much longer than on an idle link some work takes that is there from `from` on.
  Wait wait(double from, double work) const;
  /// Spreads the work over what is free between two instants. Nobody will ask about times before
  /// `now` again.
  void reserve(double now, double from, double until, double work, double copies);
  void clear() { steps_.clear(); }

 private:
  /// It lasts until the next one. The last is idle.
  struct Step {
    double from = 0;
    double load = 0;
    double copies_per_second = 0;
  };

  /// How many steps begin at or before `time`.
  std::size_t steps_until(double time) const;
  std::size_t split_at(double time);
  void coarsen(double now);
  void merge_similar_steps();

  std::vector<Step> steps_;
};

}  // namespace sleepysim
