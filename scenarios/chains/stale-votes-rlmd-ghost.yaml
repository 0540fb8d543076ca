# The attack of stale-votes-lmd-ghost.yaml, in the last slot in which the sleepers' votes count.
protocol: rlmd-ghost
options: {eta: 4}
parties: 7
slots: 40
adversary:
  corrupt: 5-6
  strategy: {kind: stale-votes, after: 4}
expect: {bounded: true, safety: holds, reorg_resilience: violated, reorgs: 3}
