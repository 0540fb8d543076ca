# Theorem 4 of arXiv 2302.11326. One corrupt leader splits the others 6 to 4, and the 4 sleep. One
# more corruption, however late, gives their block 6 votes to 5.
protocol: lmd-ghost
parties: 11
slots: 60
adversary:
  corrupt: 10
  strategy: {kind: adaptive-stale-votes, turncoats: 1, after: 30}
expect: {bounded: true, safety: violated, reorg_resilience: violated}
