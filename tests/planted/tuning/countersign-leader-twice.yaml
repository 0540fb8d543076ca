# The leader endorses a second value of its own, and shows it to party 1 when it is too late to pass
# it on. Its two signatures count as f + 1 signers.
protocol: countersign-leader-twice
parties: 3
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, kind: propose, value: 7}
    - round: 1
      from: 0
      to: 1
      kind: endorse
      value: 8
      carry: [{from: 0, kind: propose, value: 8}]
expect: {bounded: true, agreement: violated}
