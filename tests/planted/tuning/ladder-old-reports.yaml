# View 0 fails, so the reports for view 1 show no lock. Party 0 alone decides in view 1. The corrupt
# leader of view 2 shows those reports again, and has the others decide another value.
protocol: ladder-old-reports
parties: 4
inputs: 7
network: {gst: 40}
adversary:
  corrupt: 2
  delays:
    - {round: 0, kind: propose, delay: max}
    - {kind: commit, view: 1, to: [1, 3], delay: max}
    - {round: 11-39, from: 0, delay: max}
  send:
    - {round: 13, from: 2, kind: timeout, view: 1}
    - round: 14
      from: 2
      kind: propose
      view: 2
      value: 8
      carry: [{from: [0, 1, 3], kind: report, view: 1}]
    - {round: 15, from: 2, kind: prepare, view: 2, value: 8}
    - {round: 16, from: 2, kind: commit, view: 2, value: 8}
expect: {bounded: true, agreement: violated}
