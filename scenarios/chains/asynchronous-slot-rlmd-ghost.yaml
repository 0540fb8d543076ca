# The attack of asynchronous-slot-goldfish.yaml. Slot 19's votes still count, and hold the chain.
# The one reorg is of slot 21's block, which its voters did not get in time.
protocol: rlmd-ghost
options: {eta: 3}
parties: 10
slots: 40
network: {asynchronous: true}
adversary: {corrupt: 8-9, strategy: {kind: asynchronous-slot, slot: 20}}
expect: {bounded: true, synchronous: false, safety: holds, liveness: holds, reorgs: 1}
