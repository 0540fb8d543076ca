version: 1
title: "Lab 5: Design your own agreement"
program: build/lab
python: {mine.py: mine}
claims: {protocol: mine, problem: agreement, latency: 2}
checks:
  - name: It decides by round 2 while 3 of 10 parties push another value
    points: 10
    scenario:
      protocol: mine
      rho: 1/3
      parties: 10
      adversary: {corrupt: 7-9, personas: [{parties: 7-9, input: 0}]}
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
    points: 25
    search: 5000
    scenario: {protocol: mine, rho: 1/4, parties: 9}
  - name: Nor at 0.31, where one round cannot suffice
    points: 25
    search: 10000
    scenario: {protocol: mine, rho: 0.31, parties: 10}
    hint: Use round 1 to leave the correct parties with one value at most.
  - name: Nor at 1/3
    points: 25
    search: 10000
    scenario: {protocol: mine, rho: 1/3, parties: 13}
