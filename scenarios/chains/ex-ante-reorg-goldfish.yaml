# With view merge, a vote that the proposer has not seen waits until the slot's votes are cast.
# The attack succeeds with --set options.view_merge=false.
protocol: goldfish
options: {propose_chance: 0.1}
parties: 10
slots: 100
adversary: {corrupt: 3, strategy: ex-ante-reorg}
expect: {bounded: true, safety: holds, reorg_resilience: holds, reorgs: 0}
