# The corrupt leader of view 7 signs three timeouts, for genesis and the first two blocks. They pass
# for a quorum, and let it fork below the confirmed blocks.
protocol: hinge-repeated-timeouts
parties: 4
slots: 12
adversary: {corrupt: 3, strategy: hinge-repeated-timeouts}
expect: {bounded: true, safety: violated}
