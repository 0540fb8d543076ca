# Two correct parties echo, and the leader adds the third echo for party 1 alone.
protocol: echo-only
parties: 4
network: {model: lockstep}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, to: 1-2, kind: propose, value: 7}
    - {round: 0, from: 0, to: 1, kind: echo, value: 7}
