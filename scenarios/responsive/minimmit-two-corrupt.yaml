# Six parties have the quorums of f = 1, and two are corrupt. The leader shows one block to three
# correct parties and another to the next leader. The first becomes final with 5 votes. The second is
# notarized with 3, and is built upon. Among 11 parties, which have f = 2, the attack fails.
protocol: minimmit
parties: 6
slots: 3
network: {model: lockstep}
adversary:
  corrupt: [0, 5]
  send:
    - {round: 0, from: 0, to: 2-4, kind: propose, view: 0, value: 7}
    - {round: 0, from: 0, to: 1, kind: propose, view: 0, value: 8}
    - {round: 0, from: [0, 5], to: 1, kind: vote, view: 0, value: 8}
    - {round: 2, from: [0, 5], to: 2, kind: vote, view: 0, value: 7}
    - {round: 2, from: [0, 5], to: [1, 3, 4], kind: vote, view: 1}
expect:
  bounded: false
  safety: violated
