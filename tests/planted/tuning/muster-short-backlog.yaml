# Party 0 sleeps through round 1, and then finds four votes for 1 at the head of its backlog. It is
# sure of 1, while the others count three votes for each value and take the smaller.
protocol: muster-short-backlog
parties: 6
inputs: {1: 0-2, 0: 3-4}
adversary:
  corrupt: 5
  awake: {1: 1-4}
  backlog: {first: [0-2, 5]}
  send:
    - {round: 0, from: 5, to: 0, kind: vote, value: 1}
    - {round: 0, from: 5, to: 1-4, kind: vote, value: 0}
expect: {bounded: true, agreement: violated}
