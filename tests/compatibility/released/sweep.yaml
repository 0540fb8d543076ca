protocol: bb2
parties: 8
adversary: {corrupt: 2, strategy: random}
sweep: {protocol: [bb2, ba3], network.model: [lockstep, bounded], repeats: 2}
