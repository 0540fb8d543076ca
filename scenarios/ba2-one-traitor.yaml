# One corrupt party of five breaks agreement in ba2, with nobody asleep: see docs/research/errata.md, section 1.
protocol: ba2
parties: 5
inputs: {1: 1-2, 0: 3-4}
adversary:
  corrupt: 0
  personas:
    - {parties: 0, input: 1, to: {1-: []}}
    - {parties: 0, input: 0, to: {0: 0, 1: [0, 2-4]}}
expect:
  bounded: true
  good_case: false
  agreement: violated
  latency: 7
  decisions:
    - {parties: 1, value: 1, round: 2}
    - {parties: 2-4, value: 0, round: 7}
