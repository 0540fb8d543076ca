# No depth is safe from a majority.
protocol: longest-chain
options: {kappa: 30, block_chance: 0.01}
parties: 30
slots: 1000
adversary: {corrupt: {count: 17}, strategy: private-chain}
expect: {bounded: false, safety: violated}
