#include "sim/network/fluid/fluid_queue.hpp"

#include <algorithm>

namespace sleepysim {

void FluidQueue::serve(std::span<Inflow> inflows) {
  constexpr std::size_t intervals_per_inflow = 8;
  constexpr std::size_t most_intervals = 256;
  double first = inflows.front().begin;
  double last = first;
  for (const Inflow& inflow : inflows) {
    first = std::min(first, inflow.begin);
    last = std::max(last, inflow.end);
  }
  const std::size_t count = std::min(most_intervals, intervals_per_inflow * inflows.size());
  const double width = std::max(last - first, 1e-12) / static_cast<double>(count);
  const double per_second = 1 / width;
  const auto interval_of = [&](double time) {
    return std::min(count - 1, static_cast<std::size_t>((time - first) * per_second));
  };
  const auto start_of = [&](std::size_t index) {
    return first + static_cast<double>(index) * width;
  };

  intervals_.assign(count, {});
  for (const Inflow& inflow : inflows) {
    const std::size_t begin = interval_of(inflow.begin);
    const std::size_t end = interval_of(inflow.end);
    if (begin == end) {
      intervals_[end].work += inflow.work;
      continue;
    }
    const double rate = inflow.work / (inflow.end - inflow.begin);
    intervals_[begin].work += rate * (start_of(begin + 1) - inflow.begin);
    intervals_[end].work += rate * (inflow.end - start_of(end));
    if (begin + 1 == end) continue;
    intervals_[begin + 1].change += rate * width;
    intervals_[end].change -= rate * width;
  }

  double steady = 0;
  double left = 0;
  for (Interval& interval : intervals_) {
    steady += interval.change;
    interval.backlog = left + steady + interval.work;
    left = std::max(0.0, interval.backlog - width);
  }
  for (Inflow& inflow : inflows) {
    const std::size_t index = interval_of(inflow.end);
    const double backlog = intervals_[index].backlog;
    const double queued = backlog > width ? start_of(index) + backlog - inflow.end : 0;
    inflow.wait = std::max({0.0, queued, inflow.work - (inflow.end - inflow.begin)});
  }
}

}  // namespace sleepysim
