# Nobody is corrupt. Late votes give slots 0 and 1 rival blocks. Party 2 alone sees slot 2
# notarized, and finalizes the block of slot 1. The next leaders build on that of slot 0.
protocol: streamlet-two-in-a-row
parties: 4
slots: 6
network: {model: lockstep, gst: 20}
adversary:
  delays:
    - {round: 1, kind: vote, delay: 4}
    - {round: 1, kind: vote, to: 3, delay: 3}
    - {round: 5, kind: vote, to: [0, 1, 3], delay: max}
    - {round: 6-11, from: 2, delay: max}
expect:
  bounded: true
  safety: violated
