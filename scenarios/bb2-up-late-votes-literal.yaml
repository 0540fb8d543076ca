# Whose votes count in an echo2: see docs/research/errata.md, section 4.
protocol: bb2-up
reading: literal
parties: 11
groups: {F: 0-4, H: 5-10}
leader: 0
adversary:
  corrupt: F
  send:
    - {round: 0, from: 0, to: 5-8, kind: echo, value: 1}
    - {round: 1, from: 1, to: 6-10, kind: echo}
    - round: 2
      from: 1
      kind: echo2
      value: 0
      carry:
        - {from: F, kind: vote, value: 0, carry: [{from: 0, kind: echo, value: 0}]}
expect:
  bounded: true
  good_case: false
  agreement: violated
  latency: 7
  decisions:
    - {parties: 5, value: 1, round: 2}
    - {parties: 6-10, value: 0, round: 7}
