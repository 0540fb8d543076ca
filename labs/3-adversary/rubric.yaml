version: 1
title: "Lab 3: Be the adversary"
within_corruption: true
checks:
  - name: g3.yaml is a good case in which C decides 0 in round 1
    points: 10
    file: g3.yaml
    keys: &attack [parties, groups, inputs, seed, adversary]
    scenario:
      protocol: ba1-static
      rho: 0.35
      expect: {bounded: true, good_case: true, decisions: [{parties: C, value: 0, round: 1}]}
    hint: Mirror g1.yaml.
  - name: A cannot tell g1.yaml from g2.yaml
    points: 15
    file: g1.yaml
    keys: *attack
    scenario:
      protocol: ba1-static
      rho: 0.35
      expect: {bounded: true, good_case: true, decisions: [{parties: A, value: 1, round: 1}]}
    same_view:
      file: g2.yaml
      parties: A
      round: 1
      expect: {bounded: true, good_case: false, decisions: [{parties: A}, {parties: C}]}
    hint: In G2, A needs the same input and the same echoes as in G1.
  - name: g2.yaml breaks agreement, and C cannot tell it from g3.yaml
    points: 25
    file: g2.yaml
    keys: *attack
    scenario: {protocol: ba1-static, rho: 0.35, expect: {bounded: true, agreement: violated}}
    same_view: {file: g3.yaml, parties: C, round: 1, expect: {bounded: true, good_case: true}}
    hint: A and C are both correct here. B needs a persona for each of them.
  - name: traitor.yaml breaks the hand-off in ba2
    points: 20
    file: traitor.yaml
    keys: *attack
    scenario: {protocol: ba2, expect: {bounded: true, hand_off: violated}}
    hint: Let one party decide, and show the others an equivocation that it has not seen.
  - name: It breaks agreement
    points: 20
    file: traitor.yaml
    keys: *attack
    scenario: &broken {protocol: ba2, expect: {bounded: true, agreement: violated}}
    hint: The traitor has a say in the fallback too.
  - name: It does so with at most 5 parties
    points: 10
    file: traitor.yaml
    keys: *attack
    scenario: *broken
    most_parties: 5
