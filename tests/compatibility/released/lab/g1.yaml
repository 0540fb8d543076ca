# G1, given whole: a good case for 1. C is corrupt, and acts as if correct with input 0.
protocol: ba1-static
rho: 0.35
parties: 12
groups: {A: 0-3, B: 4-7, C: 8-11}
inputs: {1: [A, B], 0: C}
adversary:
  corrupt: C
  personas:
    - {parties: C, input: 0}
