# No 2-round agreement tolerates every minority under dynamic participation. A weaker form, with Z asleep in round 1,
# of the construction in docs/research/two-round-agreement.md.
# G2: P sees what it sees in G1. R sees the same in G2 and G3.
protocol: ba2
parties: 38
groups: {X: 0-4, Y: 5-10, Z: 11-12, A: 13-19, C: 20-24, P: 25, Q: 26, R: 27-37}
inputs: {1: [X, Z, A, P, R], 0: [Y, C, Q]}
adversary:
  corrupt: [Z, C, Q]
  awake: {0: [X, Y], 1: [A, Y], 2: [P, R], 3-: R}
  personas:
    - {parties: Z, to: {0: [A, P, R], 1-: []}}
    - {parties: C, to: {0: [], 1: [Q, R], 2-: []}}
    - {parties: Q, to: {0-1: [], 3-: []}, ignore: {1: A}}
expect:
  bounded: true
  good_case: false
  agreement: holds
  latency: 7
  decisions:
    - {parties: 25, value: 1, round: 2}
    - {parties: 27-37, value: 1, round: 7}
