// The times and lengths that a graph file gives its edges.
#pragma once

#include <map>
#include <string>

#include "platforms/import/graph/attributed_graph.hpp"

namespace sleepysim::platforms {

class LinkLatencies {
 public:
  LinkLatencies(const AttributedGraph& file, double stretch, Source& source);

  /// Null if the edge states no time.
  const Attribute* stated_time(const Element& edge) const;
  /// From its time, else from its length. `unknown_latency` if it has neither.
  Time latency_of(const Element& edge);
  /// Says how the latencies so far were read.
  void warn() const;
  bool has_used_stretch() const { return has_used_stretch_; }

 private:
  Time from_length(const Element& edge);

  const AttributedGraph& file_;
  double stretch_;
  Source& source_;
  /// Of the attributes that hold times, the likeliest first.
  std::vector<std::string> time_keys_;
  std::map<std::string, LatencyScale> scales_;
  std::size_t assumed_kilometres_ = 0;
  std::size_t stated_lengths_ = 0;
  std::size_t raised_ = 0;
  bool has_used_stretch_ = false;
};

/// With either decimal mark. Throws InputError if it is no number.
double number_in(const Attribute& attribute, const Source& source);

}  // namespace sleepysim::platforms
