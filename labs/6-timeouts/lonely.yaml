# Part 2. Let party 1 deliver 7, and another correct party never deliver.
protocol: echo-only
parties: 4
network: {model: lockstep}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 1-3, kind: propose, value: 7}
