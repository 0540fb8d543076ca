# The parties are cut in half for 20 rounds. Each half takes the other to be asleep, and decides its
# own input. simplex-split.yaml is the same run of a partially synchronous protocol.
protocol: ba3
parties: 8
inputs: {0: 0-3, 1: 4-7}
network:
  model: lockstep
  faults:
    - {from: 0, until: 20, partition: [0-3, 4-7]}
expect:
  synchronous: false
  agreement: violated
