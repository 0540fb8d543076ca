# Nobody is corrupt. Party 2 votes alone in slot 2, which confirms its block. The sleepers' votes of
# slot 1 keep the lock below it, so the next leader builds a rival.
protocol: sleeplog-lingering-votes
parties: 4
slots: 6
adversary:
  awake: {5: 2}
expect:
  bounded: true
  safety: violated
