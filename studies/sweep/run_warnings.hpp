// What the runs of a sweep warn of, on its way from the workers to the user.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "studies/sweep/row.hpp"

namespace sleepysim::sweep {

class RunWarnings {
 public:
  explicit RunWarnings(const Grid& grid) : grid_(grid) {}

  /// In a worker: one line that holds the row and the warnings that the grid has not given.
  std::string pack(const FinishedRun& run) const;
  /// Counts the warnings of such a line, and gives back its row.
  std::string unpack(std::string_view line);

  /// The grid's warnings, then the runs'. Their order does not depend on the workers'.
  std::vector<std::string> sentences() const;

 private:
  struct Occurrences {
    RunId first = 0;
    RunId count = 0;
  };

  const Grid& grid_;
  std::map<std::string, Occurrences> seen_;
};

}  // namespace sleepysim::sweep
