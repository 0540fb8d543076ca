# Part 3. With no corrupt party, let party 0 decide 7 and party 1 decide 8.
protocol: forgetful
parties: 4
inputs: {7: 0, 8: 1-3}
network:
  model: lockstep
  gst: 20
  faults: []
adversary:
  delays:
    - {round: 0-1, kind: vote, to: 3, delay: max}
