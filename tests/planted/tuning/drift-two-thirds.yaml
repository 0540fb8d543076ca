# A corrupt leader shows its block to five of the eight correct ones. With two corrupt votes party
# 0 confirms it, 7 of 10. The others see 5 of 10, which is no majority, and drop it.
protocol: drift-two-thirds
parties: 10
slots: 14
adversary:
  corrupt: 8-9
  send:
    - {round: 16, from: 8, to: 0-4, kind: propose, value: 7}
    - {round: 17, from: 8-9, to: 0, kind: vote, slot: 8, value: 7}
    - {round: 17, from: 8-9, to: 1-7, kind: vote, slot: 7}
expect: {bounded: true, safety: violated}
