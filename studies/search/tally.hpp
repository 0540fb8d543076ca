// Counts executions towards what a search has covered.
#pragma once

#include <vector>

#include "studies/search/attack.hpp"

namespace sleepysim::search {

struct Trial;

class Tally {
 public:
  void add(const Target& target, const Attack& attack, const Trial& trial);
  const Coverage& coverage() const { return coverage_; }

 private:
  void note_kinds(const Record& record);

  Coverage coverage_;
  /// The instance that ran last, and its kinds that no corrupt party has sent.
  std::shared_ptr<const Instance> instance_;
  std::vector<Kind> unsent_;
};

}  // namespace sleepysim::search
