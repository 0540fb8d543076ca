# Who counts in D*: see docs/research/errata.md, section 3.
protocol: bb3
reading: literal
parties: 5
leader: 0
adversary:
  corrupt: 0-1
  send:
    - {round: 3, from: 0-1, to: 2, kind: decided, value: 0}
expect:
  bounded: true
  good_case: false
  agreement: violated
  latency: 8
  decisions:
    - {parties: 2, value: 0, round: 4}
    - {parties: 3-4, value: null, round: 8}
