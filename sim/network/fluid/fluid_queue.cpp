#include "sim/network/fluid/fluid_queue.hpp"

#include <algorithm>

namespace sleepysim {

void FluidQueue::start(double first, double last, std::size_t inflows) {
  constexpr std::size_t intervals_per_inflow = 8;
  constexpr std::size_t most_intervals = 256;
  intervals_.assign(inflows == 1 ? 1 : std::min(most_intervals, intervals_per_inflow * inflows),
                    {});
  first_ = first;
  width_ = std::max(last - first, 1e-12) / static_cast<double>(intervals_.size());
  per_second_ = 1 / width_;
}

std::size_t FluidQueue::interval_of(double time) const {
  const auto index = static_cast<int>((time - first_) * per_second_);
  return std::min<std::size_t>(intervals_.size() - 1, index);
}

double FluidQueue::start_of(std::size_t interval) const {
  return first_ + static_cast<int>(interval) * width_;
}

void FluidQueue::add(const Inflow& inflow) {
  const std::size_t begin = interval_of(inflow.begin);
  const std::size_t end = interval_of(inflow.end);
  if (begin == end) {
    intervals_[end].work += inflow.work;
    return;
  }
  const double rate = inflow.work / (inflow.end - inflow.begin);
  const double head = std::clamp(rate * (start_of(begin + 1) - inflow.begin), 0.0, inflow.work);
  const double each = begin + 1 < end ? rate * width_ : 0;
  intervals_[begin].work += head;
  intervals_[begin + 1].change += each;
  intervals_[end].change -= each;
  intervals_[end].work += inflow.work - head - each * static_cast<int>(end - begin - 1);
}

void FluidQueue::serve() {
  double steady = 0;
  double left = 0;
  for (Interval& interval : intervals_) {
    steady += interval.change;
    interval.work += left + steady;
    left = std::max(0.0, interval.work - width_);
  }
}

double FluidQueue::wait(const Inflow& inflow) const {
  const std::size_t index = interval_of(inflow.end);
  const double backlog = intervals_[index].work;
  const double queued = backlog > width_ ? start_of(index) + backlog - inflow.end : 0;
  return std::max(std::max(0.0, queued), inflow.work - (inflow.end - inflow.begin));
}

}  // namespace sleepysim
