// Folklore, in the paper's appendix: no 1-round agreement under static participation above 1/3.
//
// A has input 1 and C input 0. A corrupt B shows each of them its own input, so each sees a good
// case in which the other is corrupt.
#include "adversaries/lower_bounds/bound.hpp"

namespace sleepysim::lower_bounds {
namespace {

/// The scale is the number of parties.
std::optional<Sizes> fit_static_agreement(Rho rho, int parties) {
  const int largest = (parties + 2) / 3;
  if (parties < 3 || !rho.bounds(largest, parties)) return {};
  return Sizes{largest, (parties + 1) / 3, parties / 3};
}

Construction build_static_agreement(const Sizes& sizes) {
  Construction proof;
  const Group a = proof.add_group("A", sizes[0]);
  const Group b = proof.add_group("B", sizes[1]);
  const Group c = proof.add_group("C", sizes[2]);

  const auto good_case = [](const char* name, const Group& corrupt, const PartySet& zeros) {
    return ScriptedExecution{.name = name,
                             .summary = corrupt.name + " follows the rules with the other input",
                             .corrupt = corrupt.parties,
                             .input_zero = zeros,
                             .awake = {},
                             .personas = {{.parties = corrupt.parties}}};
  };
  const auto b_tells = [&](const Group& audience, Value value) {
    return ScriptedPersona{.parties = b.parties,
                           .input = value,
                           .to = {{in_round(0), audience.parties}, {from_round(1), {}}}};
  };
  const ScriptedExecution split{.name = "G2",
                                .summary = "B sends 1 to A and 0 to C, and stops",
                                .corrupt = b.parties,
                                .input_zero = c.parties,
                                .awake = {},
                                .personas = {b_tells(a, 1), b_tells(c, 0)}};

  proof.executions = {good_case("G1", c, c.parties), split,
                      good_case("G3", a, b.parties | c.parties)};
  proof.good_cases = {{"G1", a, 1}, {"G3", c, 0}};
  proof.same_views = {{"G1", "G2", a, 1}, {"G3", "G2", c, 1}};
  proof.suspects = {"G2"};
  return proof;
}

}  // namespace

Bound one_round_static_agreement() {
  return {.name = "ba1-static",
          .problem = Problem::agreement,
          .participation = Participation::static_set,
          .latency = 1,
          .source = "folklore, in the paper's appendix",
          .threshold_text = "1/3",
          .threshold = Rho(1, 3).approximate(),
          .just_above = {34, 100},
          .obstacle = "A, B and C are all the parties, and each must be less than rho of them",
          .fit = fit_static_agreement,
          .has_spare_group = false,
          .build = build_static_agreement};
}

}  // namespace sleepysim::lower_bounds
