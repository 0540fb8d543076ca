# Nobody is corrupt. Parties 0 and 3 time out in view 1 with no certificate, and then vote in it, so
# that party 1 confirms the block of view 0. Their timeouts let party 2 build on genesis.
protocol: twochain-late-vote
parties: 4
slots: 6
network: {model: lockstep, gst: 40}
adversary:
  delays:
    - {round: 0-1, kind: vote, to: [0, 2, 3], delay: max}
    - {round: 2-39, from: 1, delay: max}
    - {round: 2, from: 1, to: [0, 3], delay: 8}
    - {round: 9, kind: timeout, delay: 3}
    - {round: 10, to: [0, 2, 3], delay: max}
expect:
  bounded: true
  safety: violated
