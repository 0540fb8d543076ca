# Who counts in T: see docs/research/errata.md, section 3.
protocol: ba2
reading: intended
parties: 5
inputs: {1: 2-3, 0: 4}
adversary:
  corrupt: 0-1
  send:
    - {round: 0, from: 0, kind: echo, value: 0}
    - {round: 2, from: 0-1, to: 2, kind: decided, value: 0}
expect:
  bounded: true
  good_case: false
  agreement: holds
  latency: 7
  decisions:
    - {parties: 2-4, value: 1, round: 7}
