# B shows each side what it would see in its own good case.
protocol: ba1-static
rho: 0.35
parties: 12
groups: {A: 0-3, B: 4-7, C: 8-11}
inputs: {1: A, 0: C}
adversary:
  corrupt: B
  personas:
    - {parties: B, input: 1, to: {0-: A}}
    - {parties: B, input: 0, to: {0-: C}}
