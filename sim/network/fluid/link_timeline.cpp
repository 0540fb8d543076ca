#include "sim/network/fluid/link_timeline.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace sleepysim {
namespace {

/// Past this, the neighbours that differ least are merged, so every call takes constant time.
constexpr std::size_t most_timeline_steps = 32;

}  // namespace

std::size_t LinkTimeline::steps_until(double time) const {
  std::size_t count = steps_.size();
  while (count > 0 && steps_[count - 1].from > time) --count;
  return count;
}

LinkTimeline::Wait LinkTimeline::wait(double from, double work) const {
  Wait wait;
  std::size_t next = steps_until(from);
  if (next == 0 && !steps_.empty()) {
    work -= steps_.front().from - from;
    from = steps_[next++].from;
  }
  for (; next < steps_.size() && work > 0; from = steps_[next++].from) {
    const Step& step = steps_[next - 1];
    const double length = steps_[next].from - from;
    const double free = length * (1 - step.load);
    const double spent = work < free ? work / (1 - step.load) : length;
    wait.seconds += spent * step.load;
    wait.copies += spent * step.copies_per_second;
    work -= free;
  }
  return wait;
}

void LinkTimeline::reserve(double now, double from, double until, double work, double copies) {
  if (until <= from) return;
  if (!steps_.empty() && steps_.back().from <= now) steps_.clear();
  if (steps_.size() + 2 > most_timeline_steps) coarsen(now);
  const std::size_t first = split_at(from);
  const std::size_t end = split_at(until);
  double free = 0;
  for (std::size_t index = first; index < end; ++index) {
    free += (steps_[index + 1].from - steps_[index].from) * (1 - steps_[index].load);
  }
  if (free <= 0) return;
  const double taken = std::min(1.0, work / free);
  const double copies_per_free_second = copies / free;
  for (std::size_t index = first; index < end; ++index) {
    Step& step = steps_[index];
    step.copies_per_second += (1 - step.load) * copies_per_free_second;
    step.load = std::min(1.0, step.load + (1 - step.load) * taken);
  }
}

std::size_t LinkTimeline::split_at(double time) {
  const std::size_t count = steps_until(time);
  if (count > 0 && steps_[count - 1].from == time) return count - 1;
  Step step = count > 0 ? steps_[count - 1] : Step{};
  step.from = time;
  steps_.insert(steps_.begin() + static_cast<std::ptrdiff_t>(count), step);
  return count;
}

void LinkTimeline::coarsen(double now) {
  if (const std::size_t begun = steps_until(now); begun > 0) {
    steps_.erase(steps_.begin(), steps_.begin() + static_cast<std::ptrdiff_t>(begun - 1));
    steps_.front().from = now;
  }
  while (steps_.size() > most_timeline_steps * 3 / 4) merge_similar_steps();
}

void LinkTimeline::merge_similar_steps() {
  // The work that would move in time if a step were merged with the next.
  const std::size_t pairs = steps_.size() - 2;
  std::array<double, most_timeline_steps> moved{};
  double total = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t index = 0; index < pairs; ++index) {
    const double left = steps_[index + 1].from - steps_[index].from;
    const double right = steps_[index + 2].from - steps_[index + 1].from;
    moved[index] =
        std::abs(steps_[index].load - steps_[index + 1].load) * left * right / (left + right);
    total += moved[index];
    least = std::min(least, moved[index]);
  }
  const double limit = std::max(least, total / static_cast<double>(pairs));

  std::size_t kept = 0;
  for (std::size_t index = 0; index < steps_.size(); ++index) {
    Step step = steps_[index];
    if (index < pairs && moved[index] <= limit) {
      const Step& next = steps_[++index];
      const double end = steps_[index + 1].from;
      const double weight = (end - next.from) / (end - step.from);
      step.load = std::min(1.0, step.load + weight * (next.load - step.load));
      step.copies_per_second += weight * (next.copies_per_second - step.copies_per_second);
    }
    steps_[kept++] = step;
  }
  steps_.resize(kept);
}

}  // namespace sleepysim
