# Two parties prepare 7 in view 0, and party 0 alone decides 8 in view 1. The corrupt party adds a
# prepare of view 1 to the two old ones. That passes for a lock on 7, and wins the tie in view 2.
protocol: ladder-mixed-lock
parties: 4
inputs: {7: 0, 8: 1-3}
network: {gst: 40}
adversary:
  corrupt: 3
  delays:
    - {round: 0, kind: propose, to: 2, delay: max}
    - {kind: commit, view: 1, to: 1-2, delay: max}
    - {round: 11-39, from: 0, delay: max}
  send:
    - {round: 13, from: 3, kind: timeout, view: 1}
    - round: 14
      from: 3
      to: 2
      kind: report
      view: 2
      value: 7
      carry:
        - {from: 0-1, kind: prepare, view: 0, value: 7}
        - {from: 3, kind: prepare, view: 1, value: 7}
    - {round: 16, from: 3, kind: prepare, view: 2, value: 7}
    - {round: 17, from: 3, kind: commit, view: 2, value: 7}
expect: {bounded: true, agreement: violated}
