# Every protocol in its good case, around the world: see docs/research/comparison.md.
# Everyone is awake and a fifth are corrupt, which is within the model of each.
protocol: bb2
parties: 100
network: {platform: world, placement: random}
adversary:
  corrupt: {share: 20%, leader: false}
sweep:
  protocol: [bb2, bb2-up, bb3, anrx21, kw21-bb, mmr23, dolev-strong,
             ba1, ba1-static, ba2, ba2-plastic, ba2-up, ba2-weighted, ba2-static, ba3,
             dstz23, mr21, kw21, gafni-losa]
  network.bandwidth: [1Gbps, 20Mbps]
  network.signatures: [ed25519, bls]
  repeats: 20
