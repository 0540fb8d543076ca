# Part 1. With no corrupt party, make two parties decide differently.
protocol: timeout
parties: 4
inputs: 7
network:
  model: lockstep
  faults:
    - {from: 0, until: 2, partition: [0-2, 3]}
