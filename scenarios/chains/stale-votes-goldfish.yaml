# In Goldfish a vote counts for one slot, so even the earliest attack with stale votes is too late.
protocol: goldfish
parties: 7
slots: 40
adversary:
  corrupt: 5-6
  strategy: {kind: stale-votes, after: 2}
expect: {bounded: true, safety: holds, reorg_resilience: holds, confirmed: 30}
