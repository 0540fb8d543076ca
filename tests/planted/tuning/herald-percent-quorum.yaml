# Of 23 parties 15 are over 65%, so the seven corrupt make a quorum with either half of the rest.
protocol: herald-percent-quorum
parties: 23
groups: {F: 0-6, A: 7-14, B: 15-22}
adversary:
  corrupt: F
  send:
    - {round: 0, from: 0, to: A, kind: propose, value: 7}
    - {round: 0, from: 0, to: B, kind: propose, value: 8}
    - {round: 1, from: F, to: A, kind: echo, value: 7}
    - {round: 1, from: F, to: B, kind: echo, value: 8}
    - {round: 2, from: F, to: A, kind: ready, value: 7}
    - {round: 2, from: F, to: B, kind: ready, value: 8}
expect: {bounded: true, agreement: violated}
