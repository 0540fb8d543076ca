# A corrupt leader gets two parties to vote, and adds its own vote for party 1 alone. In bracha
# their two votes would make party 3 vote too. Here party 1 delivers, and nobody else ever does.
protocol: control-bracha
parties: 4
network: {model: lockstep}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 1-2, kind: propose, value: 7}
    - {round: 0, from: 0, to: 1-2, kind: echo, value: 7}
    - {round: 0, from: 0, to: 1, kind: vote, value: 7}
expect:
  bounded: true
  agreement: holds
  totality: violated
  decisions:
    - {parties: 1, value: 7, round: 3}
