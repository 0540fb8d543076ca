// The columns of a sweep's CSV. See docs/reference/results.md.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "runner/scenario/scenario.hpp"

namespace sleepysim::sweep {

/// The figures that every file has.
inline constexpr std::array common_figures{"latency_rounds",   "latency_seconds", "latency_ticks",
                                           "delta_seconds",    "deliveries",      "bytes",
                                           "bytes_to_decision"};

/// A file has a group of columns only if some point of its grid calls for it. So a grid of round
/// protocols on a plain network keeps the columns with which its stored files were written.
class Columns {
 public:
  void add_point(const Scenario& scenario, const Instance& instance);
  /// Those after the axes, in order. A setting among them is left out where it is an axis.
  std::vector<std::string> names() const;

 private:
  bool has_decisions_ = false;
  bool has_chains_ = false;
  bool has_load_ = false;
  bool has_gossip_ = false;
  bool goes_beyond_plain_rounds_ = false;
  std::vector<std::string> properties_;
};

/// The column for one of Verdicts::further: its name, unless another column could have that.
std::string column_of_property(const std::string& name);
/// Whether it is a figure that only some files have. Its cells are real numbers.
bool is_further_figure(std::string_view column);

}  // namespace sleepysim::sweep
