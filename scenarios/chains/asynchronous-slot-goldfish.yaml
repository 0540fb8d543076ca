# Slot 20's correct votes come late, so two corrupt votes for a fork from genesis carry slot 21.
protocol: goldfish
parties: 10
slots: 40
network: {asynchronous: true}
adversary: {corrupt: 8-9, strategy: {kind: asynchronous-slot, slot: 20}}
expect: {bounded: true, synchronous: false, safety: violated}
