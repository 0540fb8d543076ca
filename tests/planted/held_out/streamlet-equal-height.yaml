# Nobody is corrupt. Party 2 alone finalizes the block of slot 1. The leaders of slots 3 and 4 never
# saw it notarized, and the others vote for their rival chain.
protocol: streamlet-equal-height
parties: 7
slots: 7
network: {model: lockstep, gst: 20}
adversary:
  delays:
    - {round: 3-4, to: 3-4, delay: max}
    - {round: 5, kind: vote, to: [0-1, 3-6], delay: max}
    - {round: 6-13, from: 2, delay: max}
expect:
  bounded: true
  safety: violated
