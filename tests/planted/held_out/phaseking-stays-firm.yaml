# The corrupt king makes party 3 firm on 1, and turns the others to 0. Party 3 then ignores the
# correct king.
protocol: phaseking-stays-firm
parties: 4
inputs: {1: 0-2, 0: 3}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 1-2, kind: value, value: 1}
    - {round: 1, from: 0, to: 3, kind: back, value: 1}
    - {round: 2, from: 0, to: 1-2, kind: decree, value: 0}
expect:
  bounded: true
  agreement: violated
