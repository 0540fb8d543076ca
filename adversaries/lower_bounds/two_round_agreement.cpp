// Not in the paper: no 2-round agreement under dynamic participation above 1 - 1/T, where T is the
// tribonacci constant. docs/research/errata.md, section 2, has the proof.
//
// P hears of inputs 1 from X and Z, through A, and sees a good case for 1. Q never hears of Z, and
// sees a good case for 0. One of the two is correct, and R cannot tell which.
#include <algorithm>

#include "adversaries/lower_bounds/bound.hpp"

namespace sleepysim::lower_bounds {
namespace {

constexpr double tribonacci = 1.8392867552141611;

/// The scale is |Y|. Z makes up what G1 needs beyond the largest X that G4 allows, and every other
/// group is as small as can be.
std::optional<Sizes> fit_two_round_agreement(Rho rho, int y) {
  const int a = std::max(1, correct_needed(rho, y));
  const int z = std::max(1, a - corrupt_allowed(rho, y, a));
  const int against_g3 = correct_needed(rho, z + a + 1);
  const int c = std::max(1, against_g3 - y);
  const int against_g2 = correct_needed(rho, z + c + 1);
  const int against_either = std::max(against_g2, against_g3);
  const int x = std::max({1, a - z, against_either - y});
  if (!rho.bounds(x, x + y) || a + y < against_g2) return {};
  return Sizes{x, y, z, a, c, 1, 1, against_either};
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
  const ScriptedPersona z_whispers{
      .parties = z, .to = {{in_round(0), a | p.parties | r.parties}, {from_round(1), {}}}};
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
       .awake = awake(x | z, a, p),
       .personas = {{.parties = y, .to = {{from_round(2), {}}}, .ignore = {{in_round(0), z}}}}},
      {.name = "G2",
       .summary = "Z speaks only to A, P and R; C hides from P; Q acts as in G3",
       .corrupt = z | c | q.parties,
       .input_zero = zeros,
       .awake = awake(x | y, a | y, p),
       .personas = {z_whispers, witnesses_for(q, c), false_decider(q, a)}},
      {.name = "G3",
       .summary = "Z speaks only to A, P and R; A hides from Q; P acts as in G2",
       .corrupt = z | a | p.parties,
       .input_zero = zeros,
       .awake = awake(x | y, y | c, q),
       .personas = {z_whispers, witnesses_for(p, a), false_decider(p, c)}},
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
  return {.name = "ba2",
          .problem = Problem::agreement,
          .participation = Participation::dynamic,
          .latency = 2,
          .source = "ours, not reviewed by the paper's authors: docs/research/errata.md, section 2",
          .threshold_text = "1 - 1/tribonacci",
          .threshold = 1 - 1 / tribonacci,
          .just_above = {46, 100},
          .obstacle = "with r = rho / (1 - rho), G1, G3 and G4 together need r^3 + 2 r^2 > 2",
          .fit = fit_two_round_agreement,
          .build = build_two_round_agreement};
}

}  // namespace sleepysim::lower_bounds
