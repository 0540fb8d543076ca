# A commit needs four correct leaders in a row. With four parties that lead in turn and one of them
# crashed, there never are. With five parties, or with basic hotstuff, the chain grows.
protocol: hotstuff-chained
parties: 4
slots: 40
network: {model: lockstep}
adversary:
  corrupt: 3
expect:
  bounded: true
  safety: holds
  liveness: violated
  confirmed: 0
