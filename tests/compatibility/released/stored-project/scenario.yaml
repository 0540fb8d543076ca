# A corrupt leader and three helpers play the adversary of adversary.cpp.
protocol: stored-project
parties: 20
adversary:
  corrupt: 0-3
  strategy: {kind: stored-project-attack, share: 80%}
