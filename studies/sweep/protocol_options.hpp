// A grid may mix protocols, and give each the options that it has.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "runner/scenario/scenario.hpp"

namespace sleepysim::sweep {

class ProtocolOptions {
 public:
  /// Notes which of the scenario's options its protocol has.
  void add_point(const Scenario& scenario);
  /// Takes out the options that only other points' protocols have, and returns their names. One
  /// that none has stays, to be refused as in a run.
  std::vector<std::string> drop_foreign(Scenario& scenario) const;

 private:
  std::set<std::string> known_;
};

}  // namespace sleepysim::sweep
