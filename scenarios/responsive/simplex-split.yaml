# The parties are cut in half for 20 rounds. Neither half has a quorum, so simplex waits, and decides
# once the partition has healed. ba3-split.yaml is the same run of a sleepy protocol.
protocol: simplex
parties: 8
inputs: {0: 0-3, 1: 4-7}
network:
  model: lockstep
  faults:
    - {from: 0, until: 20, partition: [0-3, 4-7]}
expect:
  agreement: holds
  termination: holds
  liveness: holds
