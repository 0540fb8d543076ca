# The paper's protocols beside the event-driven ones, as more and more parties sleep throughout.
# See docs/research/responsiveness.md.
parties: 50
max_rounds: 40
network: {platform: world, jitter: 10%, delta: 250ms}
adversary:
  participation: {kind: subset, awake: 100%}
sweep:
  protocol: [ba1, bb2, bb3, minimmit, bracha, simplex, hotstuff, hotstuff-chained]
  adversary.participation.awake: [100%, 90%, 80%, 70%, 60%, 20%]
  repeats: 20
