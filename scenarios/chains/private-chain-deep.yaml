# The attack of private-chain-shallow.yaml. Its odds fall geometrically with the depth.
protocol: longest-chain
options: {kappa: 30, block_chance: 0.01}
parties: 30
slots: 1000
adversary: {corrupt: {count: 10}, strategy: private-chain}
expect: {bounded: true, safety: holds, liveness: holds}
