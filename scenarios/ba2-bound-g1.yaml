# No 2-round agreement tolerates every minority under dynamic participation. A weaker form, with Z asleep in round 1,
# of the construction in docs/research/two-round-agreement.md.
# G1: a good case for 1, so P must decide 1 in round 2.
protocol: ba2
parties: 38
groups: {X: 0-4, Y: 5-10, Z: 11-12, A: 13-19, C: 20-24, P: 25, Q: 26, R: 27-37}
inputs: {1: [X, Z, A, P, R], 0: [Y, C, Q]}
adversary:
  corrupt: Y
  awake: {0: [X, Z], 1: A, 2: [P, R], 3-: R}
  personas:
    - {parties: Y, ignore: {0: Z}, to: {2-: []}}
expect:
  bounded: true
  good_case: true
  agreement: holds
  latency: 2
  decisions:
    - {parties: [25, 27-37], value: 1, round: 2}
