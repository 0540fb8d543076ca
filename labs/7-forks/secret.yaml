# Part 2. A third of the parties play your strategy. You need not change this file.
protocol: longest-chain
options: {kappa: 2, block_chance: 0.01}
parties: 30
slots: 200
network: {model: lockstep}
adversary: {corrupt: 20-29, strategy: secret}
