# Sixteen parties tolerate five corrupt ones. Those are all the kings, and each keeps up the split.
protocol: king-capped-phases
parties: 16
groups: {A: 5-10, B: 11-15}
inputs: {0: A, 1: B}
adversary:
  corrupt: 0-4
  send:
    - {round: 2, from: 0, to: A, kind: decree, value: 0}
    - {round: 2, from: 0, to: B, kind: decree, value: 1}
    - {round: 5, from: 1, to: A, kind: decree, value: 0}
    - {round: 5, from: 1, to: B, kind: decree, value: 1}
    - {round: 8, from: 2, to: A, kind: decree, value: 0}
    - {round: 8, from: 2, to: B, kind: decree, value: 1}
    - {round: 11, from: 3, to: A, kind: decree, value: 0}
    - {round: 11, from: 3, to: B, kind: decree, value: 1}
    - {round: 14, from: 4, to: A, kind: decree, value: 0}
    - {round: 14, from: 4, to: B, kind: decree, value: 1}
expect: {bounded: true, agreement: violated}
