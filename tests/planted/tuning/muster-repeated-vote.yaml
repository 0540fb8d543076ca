# Only party 0 votes. In round 1 enough are awake for party 4 to be corrupted, and its key for that
# round signs a vote. Party 5 wakes afterwards, and cannot tell it from a vote of round 0.
protocol: muster-repeated-vote
parties: 6
inputs: 1
adversary:
  corrupt_at: {1: 4}
  keys: evolving
  awake: {0: 0, 1: 0-3, 2-: [0-3, 5]}
  send:
    - {round: 1, from: 4, to: 5, kind: vote, value: 0}
expect: {bounded: true, agreement: violated, validity: violated}
