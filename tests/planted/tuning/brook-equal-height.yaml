# Nobody is corrupt. Party 0 alone sees slot 2 notarized, and confirms the block of slot 1. Party 3
# has missed both, and proposes a rival of the same height, which the others accept and extend.
protocol: brook-equal-height
parties: 4
slots: 12
network: {gst: 20}
adversary:
  delays:
    - {round: 3, to: 3, delay: max}
    - {round: 5, to: 1-3, delay: max}
expect: {bounded: true, safety: violated}
