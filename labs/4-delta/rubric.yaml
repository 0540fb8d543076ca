version: 1
title: "Lab 4: Choosing Delta"
must_match: protocol
checks:
  - name: tight.yaml is safe, with at most 10% to spare
    points: 15
    file: tight.yaml
    keys: [network.delta]
    scenario: {protocol: bb2, parties: 66, network: {platform: world}, expect: &safe {synchronous: true}}
    slack: 10%
    hint: Delta must cover the slowest message of any round.
  - name: reckless.yaml breaks agreement with nobody corrupt
    points: 15
    file: reckless.yaml
    keys: [groups, inputs, network.delta]
    scenario: {protocol: ba1, parties: 66, network: {platform: world}, expect: {agreement: violated}}
    hint: To a party, one that is late looks asleep. Give each region an input of its own.
  - name: heavy.yaml decides within 400 ms
    points: 15
    file: heavy.yaml
    keys: [network.delta, network.signatures]
    scenario: {protocol: bb2, parties: 300, network: {platform: world, bandwidth: 100Mbps}, expect: *safe}
    within: 400ms
    hint: Which messages grow with the number of parties, and why?
  - name: jitter.yaml is safe and tight under one seed
    points: 5
    file: jitter.yaml
    keys: [network.delta]
    scenario: {protocol: bb2, parties: 66, seed: 101, network: {platform: world, jitter: 20%}, expect: *safe}
    slack: 10%
  - name: And under another
    points: 5
    file: jitter.yaml
    keys: [network.delta]
    scenario: {protocol: bb2, parties: 66, seed: 202, network: {platform: world, jitter: 20%}, expect: *safe}
    slack: 10%
  - name: budget.yaml agrees within 200 ms
    points: 15
    file: budget.yaml
    keys: [protocol, network.delta]
    problem: agreement
    scenario:
      parties: 66
      network: {platform: world}
      adversary: {corrupt: 54-65, awake: {0: 0-39, 1-: 14-53}}
      expect: {bounded: true, synchronous: true, validity: holds}
    within: 200ms
    hint: How many rounds fit? `sleepysim list` shows what each protocol needs.
  - name: cold.yaml is safe, with at most 10% to spare
    points: 14
    file: cold.yaml
    keys: [network.delta]
    scenario:
      protocol: bb2
      parties: 66
      network: {platform: world, value_size: 100kB, transport: tcp, connections: cold}
      expect: *safe
    slack: 10%
    hint: A cold connection sends 10 segments, waits a round trip, sends 20, and so on.
  - name: lossy.yaml is safe under an unlucky seed, and decides within 3 s
    points: 8
    file: lossy.yaml
    keys: [network.delta]
    scenario: {protocol: bb2, parties: 33, seed: 100, network: &lossy {platform: world, transport: tcp, loss: 0.1%}, expect: *safe}
    within: 3s
    hint: One run's Delta is enough for about half of the others. Ask `calibrate`.
  - name: And under a second
    points: 8
    file: lossy.yaml
    keys: [network.delta]
    scenario: {protocol: bb2, parties: 33, seed: 109, network: *lossy, expect: *safe}
    within: 3s
