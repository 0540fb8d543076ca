# A corrupt leader and three helpers play the strategy of protocol.py.
protocol: PROJECT-NAME
parties: 20
adversary:
  corrupt: 0-3
  strategy: {kind: PROJECT-NAME-attack, share: 80%}
