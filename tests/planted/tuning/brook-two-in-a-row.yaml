# Nobody is corrupt. The votes of slot 0 are late, so slots 1 and 2 build beside its block. Party
# 0 alone confirms that of slot 1. Party 3 has seen only slot 0 notarized, and revives that branch.
protocol: brook-two-in-a-row
parties: 4
slots: 12
network: {gst: 20}
adversary:
  delays:
    - {round: 1, delay: 5}
    - {round: 3, to: 3, delay: max}
    - {round: 5, to: 1-3, delay: max}
expect: {bounded: true, safety: violated}
