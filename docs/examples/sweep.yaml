# What does a slow access link cost the two broadcasts, with a fifth corrupt and 30% asleep?
protocol: bb2
network: {platform: world, placement: random}
adversary:
  corrupt: {share: 20%, leader: false}
  participation: {kind: iid, awake: 70%}
  strategy: equivocate
sweep:
  protocol: [bb2, bb3]
  parties: [16, 64]
  network.bandwidth: [10Mbps, 1Gbps]
  repeats: 10
