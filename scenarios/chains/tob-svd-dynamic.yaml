# TOB-SVD needs stable participation. Three correct parties are awake in every round here, but none
# both in round 11, to record votes, and in round 13, to use that record for a lock. So only the
# corrupt party votes in view 3, and all follow it to party 0's losing block of view 0.
protocol: tob-svd
parties: 7
slots: 8
inputs: {0: 0}
adversary:
  corrupt: 6
  awake: {11: 0-2, 13: 3-5}
  send: [{round: 13, from: 6, kind: vote, slot: 0, value: 0}]
expect: {bounded: true, synchronous: true, safety: violated}
