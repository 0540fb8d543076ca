# Part 3. The corrupt leader of slot 6 shows parties 3 and 4 a rival block. They vote for it, and fall
# asleep. Five slots later, the corrupt parties vote for it too.
protocol: fish
parties: 7
slots: 16
network: {model: lockstep}
adversary:
  corrupt: 5-6
  strategy: {kind: stale-votes, after: 6}
