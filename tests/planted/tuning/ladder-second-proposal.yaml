# Nobody is corrupt. Only party 3 locks in view 0, and its report is the last to reach the next
# leader, which has proposed its own input by then.
protocol: ladder-second-proposal
parties: 4
inputs: {7: 0, 8: 1-3}
network: {gst: 20}
adversary:
  delays:
    - {kind: prepare, view: 0, to: 0-2, delay: max}
    - {kind: report, from: 3, delay: 2}
expect: {bounded: true, agreement: holds, properties: {one_proposal: violated}}
