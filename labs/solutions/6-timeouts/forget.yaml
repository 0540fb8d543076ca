# Only party 0 sees view 0's quorum, and it is cut off before it can pass that on.
protocol: forgetful
parties: 4
inputs: {7: 0, 8: 1-3}
network:
  model: lockstep
  gst: 20
  faults: [{from: 2, until: 20, partition: [0, 1-3]}]
adversary:
  delays:
    - {round: 0-1, kind: vote, to: 1-3, delay: max}
