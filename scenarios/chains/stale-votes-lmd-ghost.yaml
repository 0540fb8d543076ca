# Party 6 leads slot 6. It shows one block to parties 0-2, and a rival to 3 and 4, who vote and then
# sleep. Twenty slots later both corrupt parties vote for the rival, which then leads by 4 votes to
# 3. Confirmed blocks are undone, though most of the awake parties were always correct.
protocol: lmd-ghost
parties: 7
slots: 40
adversary:
  corrupt: 5-6
  strategy: {kind: stale-votes, after: 20}
expect: {bounded: true, synchronous: true, safety: violated, reorg_resilience: violated}
