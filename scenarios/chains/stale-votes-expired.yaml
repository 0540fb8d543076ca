# One slot later than in stale-votes-rlmd-ghost.yaml, the sleepers' votes have expired.
protocol: rlmd-ghost
options: {eta: 4}
parties: 7
slots: 40
adversary:
  corrupt: 5-6
  strategy: {kind: stale-votes, after: 5}
expect: {bounded: true, safety: holds, reorg_resilience: holds, reorgs: 0}
