# The leader has party 3 echo another value, so it never joins the two that are ready. The leader's
# own `ready` then lets party 1 alone deliver.
protocol: herald-loyal-ready
parties: 4
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 1-2, kind: propose, value: 7}
    - {round: 0, from: 0, to: 3, kind: propose, value: 8}
    - {round: 1, from: 0, to: 1-2, kind: echo, value: 7}
    - {round: 2, from: 0, to: 1, kind: ready, value: 7}
expect: {bounded: true, agreement: holds, totality: violated}
