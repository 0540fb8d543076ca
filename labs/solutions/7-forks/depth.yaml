# The attack last succeeds at a depth of 7, and from 16 on too few blocks are confirmed.
protocol: longest-chain
options: {kappa: 10, block_chance: 0.01}
parties: 30
slots: 1000
network: {model: lockstep}
adversary: {corrupt: 24-29, strategy: private-chain}
