# Party 3 hides its block of slot 3 and one vote for it, and shows both just after party 4's
# proposal. One vote beats none, so party 4's block is orphaned, in each turn of the leaders.
protocol: lmd-ghost
options: {view_merge: false}
parties: 10
slots: 30
adversary: {corrupt: 3, strategy: ex-ante-reorg}
expect: {bounded: true, synchronous: true, safety: holds, reorg_resilience: violated, reorgs: 3}
