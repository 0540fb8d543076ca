// Not in the paper: no 2-round agreement under dynamic participation above 1/psi^3, where psi is
// the plastic ratio. docs/research/two-round-agreement.md has the proof.
//
// P hears of inputs 1 from X and Z, through Z and A, and sees a good case for 1. Q never hears of
// Z, and sees a good case for 0. One of the two is correct, and R cannot tell which.
#include <algorithm>

#include "adversaries/lower_bounds/bound.hpp"
#include "protocols/steps.hpp"

namespace sleepysim::lower_bounds {
namespace {

/// The scale is |Y|. X, A and C have one size, the least that G2 and G3 allow once Z has made up
/// what G1 needs. G4 then decides whether they fit.
std::optional<Sizes> fit_two_round_agreement(Rho rho, int y) {
  const int against_y = correct_needed(rho, y);
  const int x = std::max(1, correct_needed(rho, against_y + 1) - y);
  const int z = std::max(1, against_y - x);
  const int against_z = correct_needed(rho, z + x + 1);
  if (!rho.bounds(x, x + y) || x + y < against_z) return {};
  return Sizes{x, y, z, x, x, 1, 1, std::max(against_y, against_z)};
}

Construction build_two_round_agreement(const Sizes& sizes) {
  Construction proof;
  const PartySet x = proof.add_group("X", sizes[0]).parties;
  const PartySet y = proof.add_group("Y", sizes[1]).parties;
  const PartySet z = proof.add_group("Z", sizes[2]).parties;
  const PartySet a = proof.add_group("A", sizes[3]).parties;
  const PartySet c = proof.add_group("C", sizes[4]).parties;
  const Group p = proof.add_group("P", sizes[5]);
  const Group q = proof.add_group("Q", sizes[6]);
  const Group r = proof.add_group("R", sizes[7]);
  const PartySet zeros = y | c | q.parties;

  const auto awake = [&](const PartySet& first, const PartySet& second, const Group& decider) {
    return PartiesByRound{{in_round(0), first},
                          {in_round(1), second},
                          {in_round(2), decider.parties | r.parties},
                          {from_round(3), r.parties}};
  };
  const ScriptedPersona z_hides{.parties = z,
                                .to = {{in_round(0), z | a | p.parties | r.parties},
                                       {in_round(1), p.parties | r.parties},
                                       {from_round(2), {}}}};
  const auto witnesses_for = [&](const Group& decider, const PartySet& witnesses) {
    return ScriptedPersona{
        .parties = witnesses,
        .to = {{in_round(0), {}}, {in_round(1), decider.parties | r.parties}, {from_round(2), {}}}};
  };
  const auto false_decider = [](const Group& decider, const PartySet& unheard) {
    return ScriptedPersona{.parties = decider.parties,
                           .to = {{{0, 1}, {}}, {from_round(3), {}}},
                           .ignore = {{in_round(1), unheard}}};
  };

  proof.executions = {
      {.name = "G1",
       .summary = "Y acts as if it had not heard Z",
       .corrupt = y,
       .input_zero = zeros,
       .awake = awake(x | z, z | a, p),
       .personas = {{.parties = y, .to = {{from_round(2), {}}}, .ignore = {{in_round(0), z}}}}},
      {.name = "G2",
       .summary = "Z hides from Y, C and Q; C hides from P; Q acts as in G3",
       .corrupt = z | c | q.parties,
       .input_zero = zeros,
       .awake = awake(x | y, a | y, p),
       .personas = {z_hides, witnesses_for(q, c), false_decider(q, a)}},
      {.name = "G3",
       .summary = "Z hides from Y, C and Q; A hides from Q; P acts as in G2",
       .corrupt = z | a | p.parties,
       .input_zero = zeros,
       .awake = awake(x | y, y | c, q),
       .personas = {z_hides, witnesses_for(p, a), false_decider(p, c)}},
      {.name = "G4",
       .summary = "X follows the rules in round 0 with the other input, and stops",
       .corrupt = x,
       .input_zero = zeros,
       .awake = awake(y, y | c, q),
       .personas = {{.parties = x, .to = {{from_round(1), {}}}}}}};
  proof.good_cases = {{"G1", p, 1}, {"G4", q, 0}};
  proof.same_views = {{"G1", "G2", p, 2}, {"G4", "G3", q, 2}, {"G2", "G3", r}};
  proof.suspects = {"G2", "G3"};
  return proof;
}

}  // namespace

Bound two_round_agreement() {
  return {
      .name = "ba2",
      .problem = Problem::agreement,
      .participation = Participation::dynamic,
      .latency = 2,
      .source = "ours, not reviewed by the paper's authors: docs/research/two-round-agreement.md",
      .threshold_text = "1/psi^3",
      .threshold = Rho::plastic().approximate(),
      .just_above = {44, 100},
      .obstacle = "with r = rho / (1 - rho), G1, G3 and G4 together need r^3 + r^2 > 1",
      .fit = fit_two_round_agreement,
      .build = build_two_round_agreement};
}

}  // namespace sleepysim::lower_bounds
