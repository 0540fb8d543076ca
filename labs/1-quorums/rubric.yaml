version: 1
title: "Lab 1: Quorums meet sleepers"
program: build/lab
python: {given.py: [fixed-quorum, heard-majority], mended.py: mended}
claims: {protocol: mended, problem: agreement, latency: 1}
within_corruption: true
checks:
  - name: stall.yaml makes fixed-quorum miss its round
    points: 15
    file: stall.yaml
    keys: &attack [parties, groups, inputs, seed, adversary]
    scenario: {protocol: fixed-quorum, expect: {bounded: true, good_case_latency: violated}}
    hint: Only the parties awake in round 0 echo.
  - name: split.yaml breaks agreement in heard-majority
    points: 20
    file: split.yaml
    keys: *attack
    scenario: &split {protocol: heard-majority, expect: {bounded: true, agreement: violated}}
    hint: A corrupt party may tell each party something else.
  - name: It does so with 5 parties
    points: 5
    file: split.yaml
    keys: *attack
    scenario: *split
    most_parties: 5
  - name: mended decides in round 1 with half the parties asleep
    points: 15
    sizes: {from: 2, to: 30, draw: 2, up_to: 300}
    group_sizes: {Awake: rest, Asleep: rest}
    scenario:
      protocol: mended
      rho: 1/4
      parties: 8
      network: {model: lockstep}
      adversary: {awake: {0-: Awake}}
      expect: {validity: holds, latency: 1}
    hint: Nobody knows how many parties are awake. What does a party know?
  - name: A party that wakes late decides at once
    points: 15
    scenario:
      protocol: mended
      rho: 1/4
      parties: 5
      adversary: {awake: {1-2: 0-3}}
      expect: {decisions: [{parties: 4, value: 1, round: 3}]}
    hint: A party never runs the step of a round that it slept through.
  - name: The search finds no attack on mended
    points: 20
    search: 10000
    sizes: {from: 2, to: 30, draw: 2, up_to: 60, search: 100}
    needs: 4
    scenario: {protocol: mended, rho: 1/4, parties: 13}
    hint: Mend the checks above first. Then, if one party decides in round 1, with what must all the others enter the fallback?
  - name: mended decides in round 1 while as many as may be push another value, at every size
    points: 10
    sizes: {from: 2, to: 64, draw: 3, up_to: 300}
    group_sizes: {Correct: rest, Corrupt: f}
    needs: 4
    scenario:
      protocol: mended
      rho: 1/4
      parties: 5
      network: {model: lockstep}
      adversary: {corrupt: Corrupt, personas: [{parties: Corrupt, input: 0}]}
      expect: {validity: holds, latency: 1}
    hint: Take the threshold from rho, and from the number of parties heard.
