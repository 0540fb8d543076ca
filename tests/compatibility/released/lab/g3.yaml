# The mirror image of G1.
protocol: ba1-static
rho: 0.35
parties: 12
groups: {A: 0-3, B: 4-7, C: 8-11}
inputs: {1: A, 0: [B, C]}
adversary:
  corrupt: A
  personas:
    - {parties: A, input: 1}
