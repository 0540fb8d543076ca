# Theorem 9 of arXiv 2302.11326. One corrupt leader splits the others 6 to 4, and the 4 sleep. Just
# before their votes expire, two of the 6 are corrupted and vote twice, which leaves 4 against 5.
protocol: rlmd-ghost
options: {eta: 5}
parties: 11
slots: 40
adversary:
  corrupt: 10
  strategy: {kind: adaptive-stale-votes, equivocators: 2, after: 5}
expect: {bounded: true, reorg_resilience: violated}
