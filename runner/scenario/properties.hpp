// The names under which scenarios, results and sweeps give the checkers' verdicts.
#pragma once

#include <array>

#include "runner/scenario/scenario.hpp"
#include "sim/check/checks.hpp"

namespace sleepysim {

struct NamedProperty {
  const char* name;
  Verdict Verdicts::*verdict;
  std::optional<Status> Expectation::*expected;
};

inline constexpr std::array named_properties{
    NamedProperty{"termination", &Verdicts::termination, &Expectation::termination},
    NamedProperty{"agreement", &Verdicts::agreement, &Expectation::agreement},
    NamedProperty{"validity", &Verdicts::validity, &Expectation::validity},
    NamedProperty{"good_case_latency", &Verdicts::good_case_latency,
                  &Expectation::good_case_latency},
    NamedProperty{"hand_off", &Verdicts::hand_off, &Expectation::hand_off},
};

}  // namespace sleepysim
