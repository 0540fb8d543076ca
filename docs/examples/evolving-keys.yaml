# The execution of kept-keys.yaml, but the keys for rounds 0 to 4 are gone when the six parties are
# corrupted. Round 2's `decided` would be a forgery. They back 0 with the messages of rounds 5 and 6
# instead, and the party that wakes later decides 1 like the rest.
version: 1
protocol: bb2
parties: 20
groups: {early: 0-2, taken: 3-8, crowd: 9-18, waker: 19}
adversary:
  awake: {0-2: early, 3-6: [early, taken, crowd]}
  corrupt_at: {5: taken}
  keys: evolving
  send:
    - {round: 5, from: taken, to: waker, kind: payload, value: 0}
    - {round: 6, from: taken, to: waker, kind: relay, carry: [{from: taken, kind: payload, value: 0, carry: []}]}
expect:
  bounded: true
  agreement: holds
  decisions:
    - {parties: early, value: 1, round: 2}
    - {parties: waker, value: 1, round: 7}
