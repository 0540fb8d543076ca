# Three parties are awake in round 2, and decide 1. Six others are corrupted in round 5. They still
# have their keys, so they sign round 2's `decided` for 0. A party that wakes later cannot tell when
# those were signed, counts six against three, and decides 0.
version: 1
protocol: bb2
parties: 20
groups: {early: 0-2, taken: 3-8, crowd: 9-18, waker: 19}
adversary:
  awake: {0-2: early, 3-6: [early, taken, crowd]}
  corrupt_at: {5: taken}
  keys: kept
  send:
    - {round: 5, from: taken, to: waker, kind: decided, value: 0}
expect:
  bounded: true
  agreement: violated
  decisions:
    - {parties: early, value: 1, round: 2}
    - {parties: waker, value: 0, round: 7}
