# Chains under churn, on a real map with TCP: see docs/research/chain-study.md.
protocol: bb2
parties: 48
slots: 360
load: {rate: 40/s, size: 250B}
network: {platform: world, transport: tcp, connections: warm, bandwidth: 100Mbps, signatures: bls, delta: 1s}
sweep:
  adversary.participation:
    - all
    - {kind: sessions, online: 90, offline: 10, wake_leader: false}
    - {kind: sessions, online: 50, offline: 50, wake_leader: false}
    - {kind: sessions, online: 20, offline: 80, wake_leader: false}
    - {kind: trace, file: day.csv, round: 225s}
  repeats: 5
