# A third of the parties build in secret. Sooner or later they outrun three correct blocks.
protocol: longest-chain
options: {kappa: 2, block_chance: 0.01}
parties: 30
slots: 1000
adversary: {corrupt: {count: 10}, strategy: private-chain}
expect: {bounded: true, synchronous: true, safety: violated}
