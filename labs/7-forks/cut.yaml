# Part 1. With no corrupt party, have two parties confirm blocks that conflict.
protocol: longest-chain
options: {kappa: 6, block_chance: 0.03}
parties: 30
slots: 60
network:
  model: lockstep
  faults:
    - {from: 5, until: 15, partition: [0-14, 15-29]}
