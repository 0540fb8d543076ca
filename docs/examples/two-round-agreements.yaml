# The 2-round agreements in their good case: see docs/research/two-round-agreement.md.
protocol: ba2-plastic
parties: 100
network: {platform: world, placement: random}
adversary:
  corrupt: {share: 20%, leader: false}
sweep:
  protocol: [ba2, ba2-plastic, ba2-up, ba2-weighted, ba2-static]
  network.bandwidth: [1Gbps, 20Mbps]
  network.signatures: [ed25519, bls]
  repeats: 20
