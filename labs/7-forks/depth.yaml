# Part 2. Choose kappa: deep enough to be safe, and no deeper than is needed.
protocol: longest-chain
options: {kappa: 2, block_chance: 0.01}
parties: 30
slots: 1000
network: {model: lockstep}
adversary: {corrupt: 24-29, strategy: private-chain}
