# Nobody is corrupt. B wakes inside round 0 and echoes late, so A decides 0 without hearing it. C
# wakes inside round 1, when B's echoes are in, and decides 1.
version: 1
protocol: control-late-step
parties: 6
groups: {A: 0, B: 1-4, C: 5}
inputs: {0: A, 1: [B, C]}
network: {model: bounded, delta: 4, delays: max}
adversary:
  awake: {0-1: A}
  shifts:
    - {round: 0, at: 1, wake: B}
    - {round: 1, at: 2, wake: C}
expect: {bounded: true, synchronous: false, agreement: violated}
