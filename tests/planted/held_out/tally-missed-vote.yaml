# Party 3 wakes inside round 1, and only it has the corrupt vote that makes a candidate. The others
# vote for bottom.
protocol: tally-missed-vote
parties: 5
inputs: {0: 2, others: 1}
network: {model: bounded, delta: 2}
adversary:
  corrupt: 4
  awake: {0-1: 0-2}
  shifts: [{round: 1, at: 1, wake: 3}]
  send:
    - {round: 0, from: 4, to: 3, kind: vote, value: 1}
expect:
  bounded: true
  agreement: violated
