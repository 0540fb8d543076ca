# A corrupt leader and three helpers play the adversary of adversary.cpp.
protocol: PROJECT-NAME
parties: 20
adversary:
  corrupt: 0-3
  strategy: {kind: PROJECT-NAME-attack, share: 80%}
