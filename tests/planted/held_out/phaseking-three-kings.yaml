# Three corrupt kings tell party 9 its own value, and it decides. The fourth king is correct, and
# holds the other value.
protocol: phaseking-three-kings
parties: 10
inputs: {0: 0-6, 1: 7-9}
adversary:
  corrupt: 0-2
  send:
    - {round: 2, from: 0, to: 9, kind: decree, value: 1}
    - {round: 5, from: 1, to: 9, kind: decree, value: 1}
    - {round: 8, from: 2, to: 9, kind: decree, value: 1}
expect:
  bounded: true
  agreement: violated
