# Parties 2 and 3 support 0 in the first phase, whose corrupt king then leaves only party 3 with it.
# In the second phase one corrupt supporter joins those two, and party 3 defies the correct king.
protocol: king-stale-support
parties: 4
inputs: {1: 1, 0: 2-3}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 2-3, kind: say, value: 0}
    - {round: 2, from: 0, to: 1-2, kind: decree, value: 1}
    - {round: 2, from: 0, to: 3, kind: decree, value: 0}
    - {round: 4, from: 0, to: 3, kind: support, value: 0}
expect: {bounded: true, agreement: violated}
