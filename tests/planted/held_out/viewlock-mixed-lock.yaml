# Two parties prepare 7 in view 0, and party 3 alone decides 8 in view 1. The corrupt leader of view
# 2 adds a prepare for view 1 to the two old ones, and so has a lock on 7 that is as late as any.
protocol: viewlock-mixed-lock
parties: 4
inputs: {7: 0, 8: 1-3}
network: {model: lockstep, gst: 40}
adversary:
  corrupt: 2
  delays:
    - {kind: propose, view: 0, to: 3, delay: max}
    - {kind: commit, view: 1, to: 0-1, delay: max}
    - {kind: proof, delay: max}
  send:
    - {round: 15, from: 2, kind: timeout, view: 1}
    - round: 17
      from: 2
      kind: propose
      view: 2
      value: 7
      carry:
        - {from: 0-1, kind: status, view: 2}
        - from: 2
          kind: status
          view: 2
          value: 7
          carry:
            - {from: 0-1, kind: prepare, view: 0, value: 7}
            - {from: 2, kind: prepare, view: 1, value: 7}
    - {round: 17, from: 2, kind: prepare, view: 2, value: 7}
    - {round: 18, from: 2, kind: commit, view: 2, value: 7}
expect:
  bounded: true
  agreement: violated
