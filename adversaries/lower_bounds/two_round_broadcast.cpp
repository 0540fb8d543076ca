// The paper's Theorem 1: no 2-round broadcast under dynamic participation above 1 - 1/phi.
//
// A corrupt leader L tells A "1", C "0" and B nothing. One of A and C is correct, and sees a good
// case in which B merely plays deaf. B hears both, and cannot tell which one that is. S is awake in
// round 0 only, to keep the bound there.
#include <algorithm>

#include "adversaries/lower_bounds/bound.hpp"
#include "protocols/steps.hpp"

namespace sleepysim::lower_bounds {
namespace {

/// The scale is |A| = |C|.
std::optional<Sizes> fit_two_round_broadcast(Rho rho, int side) {
  const int against_side = correct_needed(rho, side + 1);
  const int middle = std::max(1, against_side - side);
  const int against_middle = correct_needed(rho, middle);
  if (side < against_middle) return {};
  const int starters = std::max({1, against_side - middle, against_middle - 1});
  return Sizes{1, side, middle, side, starters};
}

Construction build_two_round_broadcast(const Sizes& sizes) {
  Construction proof;
  const PartySet leader = proof.add_group("L", sizes[0]).parties;
  const Group a = proof.add_group("A", sizes[1]);
  const Group b = proof.add_group("B", sizes[2]);
  const Group c = proof.add_group("C", sizes[3]);
  const PartySet s = proof.add_group("S", sizes[4]).parties;

  const auto good_case = [&](const char* name, Value value, const Group& awake) {
    return ScriptedExecution{
        .name = name,
        .summary = "L is correct with input " + value.text() + "; B acts as if it had not heard L",
        .corrupt = b.parties,
        .input_zero = value == 0 ? leader : PartySet{},
        .awake = {{in_round(0), leader | s}, {from_round(1), awake.parties}},
        .personas = {{.parties = b.parties, .ignore = {{in_round(0), leader}}}}};
  };
  const auto leader_tells = [&](const Group& audience, Value value) {
    return ScriptedPersona{.parties = leader,
                           .input = value,
                           .to = {{in_round(0), audience.parties}, {from_round(1), {}}}};
  };
  const auto split = [&](const char* name, const Group& correct, const Group& corrupt) {
    const ScriptedPersona hiding{
        .parties = corrupt.parties,
        .to = {{in_round(0), {}}, {in_round(1), b.parties | corrupt.parties}},
        .ignore = {{in_round(1), correct.parties}}};
    return ScriptedExecution{
        .name = name,
        .summary =
            "L sends 1 to A and 0 to C; " + corrupt.name + " hides round 1 from " + correct.name,
        .corrupt = leader | corrupt.parties,
        .input_zero = {},
        .awake = {{in_round(0), s | b.parties}, {from_round(1), correct.parties | b.parties}},
        .personas = {leader_tells(a, 1), leader_tells(c, 0), hiding}};
  };

  proof.executions = {good_case("G1", 1, a), split("G2", a, c), split("G3", c, a),
                      good_case("G4", 0, c)};
  proof.good_cases = {{"G1", a, 1}, {"G4", c, 0}};
  proof.same_views = {{"G1", "G2", a, 2}, {"G4", "G3", c, 2}, {"G2", "G3", b}};
  proof.suspects = {"G2", "G3"};
  return proof;
}

}  // namespace

Bound two_round_broadcast() {
  return {.name = "bb2",
          .problem = Problem::broadcast,
          .participation = Participation::dynamic,
          .latency = 2,
          .source = "the paper's Theorem 1",
          .threshold_text = "1 - 1/phi",
          .threshold = Rho::golden().approximate(),
          .just_above = {39, 100},
          .obstacle = "G1 needs |B| < rho (|A| + |B|), and G2 needs |A| + 1 < rho (2|A| + |B| + 1)",
          .fit = fit_two_round_broadcast,
          .build = build_two_round_broadcast};
}

}  // namespace sleepysim::lower_bounds
