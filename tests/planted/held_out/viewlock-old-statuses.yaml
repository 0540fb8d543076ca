# View 0 fails, and party 3 alone decides in view 1. The corrupt leader of view 2 shows the empty
# statuses of view 1 again, and proposes another value.
protocol: viewlock-old-statuses
parties: 4
inputs: {7: 0, 8: 1-3}
network: {model: lockstep, gst: 40}
adversary:
  corrupt: 2
  delays:
    - {kind: propose, view: 0, delay: max}
    - {kind: commit, view: 1, to: 0-1, delay: max}
    - {kind: proof, delay: max}
  send:
    - {round: 15, from: 2, kind: timeout, view: 1}
    - round: 16
      from: 2
      kind: propose
      view: 2
      value: 9
      carry: [{from: [0, 1, 3], kind: status, view: 1}]
    - {round: 17, from: 2, kind: prepare, view: 2, value: 9}
    - {round: 18, from: 2, kind: commit, view: 2, value: 9}
expect:
  bounded: true
  agreement: violated
