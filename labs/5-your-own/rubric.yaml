version: 1
title: "Lab 5: Design your own agreement"
program: build/lab
python: {mine.py: mine}
claims: {protocol: mine, problem: agreement, latency: 2}
checks:
  - name: It decides by round 2 while as many as may be push another value, at every size
    points: 10
    sizes: {from: 4, to: 64, draw: 3, up_to: 300}
    group_sizes: {Correct: rest, Corrupt: f}
    scenario:
      protocol: mine
      rho: 1/3
      parties: 10
      network: {model: lockstep}
      adversary: {corrupt: Corrupt, personas: [{parties: Corrupt, input: 0}]}
      expect: &fast {validity: holds, good_case_latency: holds}
  - name: It does so when no party is awake in two rounds
    points: 10
    scenario:
      protocol: mine
      rho: 1/3
      parties: 5
      adversary: {awake: {0: 0, 1: 1, 2: 2, 3: 3, 4-: 4}}
      expect: *fast
    hint: A step can rely on the party's view alone, never on an earlier step of its own.
  - name: It agrees when the inputs differ
    points: 5
    scenario:
      protocol: mine
      rho: 1/3
      parties: 4
      inputs: {0: 0-1, 1: 2-3}
      expect: {termination: holds, agreement: holds}
  - name: The search finds no attack at rho = 1/4
    points: 20
    search: 5000
    sizes: {from: 2, to: 20, draw: 1, up_to: 40, search: 100}
    scenario: {protocol: mine, rho: 1/4, parties: 9}
  - name: Nor at 0.31, where one round cannot suffice
    points: 20
    search: 10000
    sizes: {from: 2, to: 20, draw: 1, up_to: 40, search: 100}
    scenario: {protocol: mine, rho: 0.31, parties: 10}
    hint: Use round 1 to leave the correct parties with one value at most.
  - name: At 1/3, parties with two faces split nobody, at any size
    points: 15
    sizes: {from: 4, to: 64, draw: 3, up_to: 300}
    group_sizes: {A: rest, B: rest, Corrupt: f}
    needs: 1
    scenario:
      protocol: mine
      rho: 1/3
      parties: 5
      inputs: {0: A, 1: B}
      network: {model: lockstep}
      adversary:
        corrupt: Corrupt
        personas:
          - {parties: Corrupt, input: 0, to: A, ignore: B}
          - {parties: Corrupt, input: 1, to: B, ignore: A}
      expect: {termination: holds, agreement: holds}
    hint: Take each threshold from rho itself, and not from a decimal near it.
  - name: And the search finds no attack at 1/3
    points: 20
    search: 10000
    sizes: {from: 2, to: 30, draw: 2, up_to: 60, search: 100}
    needs: 6
    scenario: {protocol: mine, rho: 1/3, parties: 13}
