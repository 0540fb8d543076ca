# Party 0 votes alone. Once more are awake, two parties are corrupted. Their votes for round 2
# outnumber the one real second vote at party 5, which wakes last.
protocol: tally-any-later-vote
parties: 8
adversary:
  corrupt_at: {2: 6-7}
  keys: evolving
  awake: {0-1: 0, 2: 0-4, 3-: 0-5}
  send:
    - {round: 2, from: 6-7, to: 5, kind: vote, for_round: 2, value: 0}
expect:
  bounded: true
  agreement: violated
