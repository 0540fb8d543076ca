# The leader's value reaches party 3 just after its timer has run out.
protocol: timeout
parties: 4
inputs: 7
network:
  model: lockstep
  faults:
    - {from: 0, until: 5, partition: [0-2, 3]}
