# No 2-round agreement tolerates every minority under dynamic participation. A weaker form, with Z asleep in round 1,
# of the construction in docs/research/two-round-agreement.md.
# G4: a good case for 0, so Q must decide 0 in round 2.
protocol: ba2
parties: 38
groups: {X: 0-4, Y: 5-10, Z: 11-12, A: 13-19, C: 20-24, P: 25, Q: 26, R: 27-37}
inputs: {1: [X, Z, A, P, R], 0: [Y, C, Q]}
adversary:
  corrupt: X
  awake: {0: Y, 1: [Y, C], 2: [Q, R], 3-: R}
  personas:
    - {parties: X, to: {1-: []}}
expect:
  bounded: true
  good_case: true
  agreement: holds
  latency: 2
  decisions:
    - {parties: 26-37, value: 0, round: 2}
