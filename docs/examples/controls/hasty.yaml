# The corrupt leader tells each half another value. Votes within a half come quickly, so each half
# sees a unanimous quorum before it hears the other.
version: 1
protocol: control-hasty
parties: 6
network: {model: bounded, delta: 3, delays: split}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 1-2, kind: echo, value: 0}
    - {round: 0, from: 0, to: 3-5, kind: echo, value: 1}
expect: {bounded: true, synchronous: true, agreement: violated}
