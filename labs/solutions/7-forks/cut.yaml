# Each half grows by about 0.37 blocks a slot, so both pass 6 blocks well before the partition ends.
protocol: longest-chain
options: {kappa: 6, block_chance: 0.03}
parties: 30
slots: 60
network:
  model: lockstep
  faults:
    - {from: 5, until: 50, partition: [0-14, 15-29]}
