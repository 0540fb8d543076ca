version: 1
title: "Lab 2: The golden-ratio broadcast"
program: build/lab
python: {golden.py: golden}
claims: {protocol: golden, problem: broadcast, latency: 2}
within_corruption: true
checks:
  - name: golden decides in round 2 while as many as may be vote bottom, at every size
    points: 15
    sizes: {from: 3, to: 64, draw: 3, up_to: 300}
    group_sizes: {Correct: rest, Corrupt: f}
    scenario:
      protocol: golden
      rho: 1-1/phi
      parties: 8
      network: {model: lockstep}
      adversary: {corrupt: Corrupt, send: [{round: 1, from: Corrupt, kind: vote}]}
      expect: {validity: holds, latency: 2}
    hint: Rules 2 and 3.
  - name: A party that sleeps through round 2 decides on waking
    points: 10
    scenario:
      protocol: golden
      rho: 1-1/phi
      parties: 4
      adversary: {awake: {2: 0-2}}
      expect: {decisions: [{parties: 3, value: 1, round: 3}]}
    hint: Rule 4.
  - name: The others follow a lone early decider
    points: 15
    scenario:
      protocol: golden
      rho: 1-1/phi
      parties: 5
      adversary:
        corrupt: 0
        send:
          - {round: 0, from: 0, kind: echo, value: 1}
          - {round: 1, from: 0, to: 2-4, kind: echo, value: 0}
      expect: {agreement: holds, decisions: [{parties: 1, value: 1, round: 2}]}
    hint: Rule 5, and the forward of rule 3.
  - name: The search finds no attack on golden
    points: 15
    search: 10000
    sizes: {from: 2, to: 30, draw: 2, up_to: 60, search: 100}
    needs: 1
    scenario: {protocol: golden, rho: 1-1/phi, parties: 11}
  - name: lie.yaml breaks bb2 at rho = 0.39 in round 3
    points: 15
    file: lie.yaml
    keys: &attack [parties, groups, leader, inputs, seed, adversary]
    scenario:
      protocol: bb2
      rho: 0.39
      expect:
        bounded: true
        decisions: [{parties: 1, value: 1, round: 3}, {parties: 2, value: 0, round: 3}]
    hint: With H correct and C corrupt parties, which two inequalities must hold?
  - name: outweigh.yaml contradicts a decision of round 2
    points: 20
    file: outweigh.yaml
    keys: *attack
    scenario:
      protocol: bb2
      rho: 0.39
      expect: {bounded: true, agreement: violated, decisions: [{parties: 1, value: 1, round: 2}]}
    hint: Give party 1 as few votes as will do, and keep the others from deciding.
  - name: False deciders fool nobody in golden, at any size
    points: 10
    sizes: {from: 3, to: 64, draw: 3, up_to: 300}
    group_sizes: {Corrupt: f, A: rest, B: rest}
    needs: [1, 2]
    scenario:
      protocol: golden
      rho: 1-1/phi
      parties: 8
      network: {model: lockstep}
      adversary:
        corrupt: Corrupt
        send:
          - {round: 2, from: Corrupt, to: A, kind: decided, value: 1}
          - {round: 2, from: Corrupt, to: B, kind: decided, value: 0}
      expect: {termination: holds, agreement: holds}
    hint: Rule 4. Take the threshold from rho itself, and not from a decimal near it.
