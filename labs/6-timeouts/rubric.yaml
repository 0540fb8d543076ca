version: 1
title: "Lab 6: Timeouts and partitions"
program: build/lab
python: {given.py: [timeout, echo-only, forgetful], reliable.py: reliable, views.py: views}
cpu_seconds: 20
claims:
  - protocol: reliable
    problem: reliable-broadcast
    latency: 3
    participation: static
    synchrony: asynchronous
    event_driven: true
    halts: false
  - protocol: views
    problem: broadcast
    latency: 3
    participation: static
    synchrony: partially-synchronous
    event_driven: true
    halts: false
checks:
  - name: cut.yaml breaks agreement in timeout
    points: 10
    file: cut.yaml
    keys: [parties, groups, inputs, network.faults]
    scenario: {protocol: timeout, network: {model: lockstep}, expect: {agreement: violated}}
    hint: How long does a party wait for the leader? The partition must heal in the end.
  - name: lonely.yaml breaks totality in echo-only
    points: 10
    file: lonely.yaml
    keys: [parties, groups, adversary.corrupt, adversary.send]
    scenario:
      protocol: echo-only
      rho: 1/3
      network: {model: lockstep}
      expect: {bounded: true, totality: violated, decisions: [{parties: 1, value: 7}]}
    hint: Let too few correct parties echo, and make up the difference for party 1 alone.

  - name: reliable delivers in round 3 while 2 of 7 parties push another value
    points: 1
    most_rounds: 3
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 7
      inputs: 4
      network: {model: lockstep}
      adversary:
        corrupt: 5-6
        send:
          - {round: 0, from: 5-6, kind: echo, value: 9}
          - {round: 0, from: 5-6, kind: ready, value: 9}
      expect: {validity: holds}
    hint: The f corrupt parties must not be able to convince anyone by themselves.
  - name: A party that the leader left out delivers too
    points: 14
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 7
      network: {model: lockstep}
      adversary:
        corrupt: [0, 6]
        send:
          - {round: 0, from: 0, to: 1-3, kind: propose, value: 7}
          - {round: 0, from: [0, 6], to: 1-3, kind: echo, value: 7}
          - {round: 0, from: [0, 6], to: 1, kind: ready, value: 7}
          - {round: 0, from: [0, 6], to: 4-5, kind: ready, value: 9}
      expect: {totality: holds, decisions: [{parties: 1-5, value: 7}]}
    hint: Parties 4 and 5 never see a quorum of echoes. Which rule makes them ready, and for the right value?
  - name: Nobody delivers alone
    points: 8
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 7
      network: {model: lockstep}
      adversary:
        corrupt: [0, 6]
        send:
          - {round: 0, from: 0, to: 1-3, kind: propose, value: 7}
          - {round: 0, from: [0, 6], to: 1-2, kind: echo, value: 7}
          - {round: 0, from: [0, 6], to: 1, kind: ready, value: 7}
      expect: {totality: holds}
    hint: Deliver only once so many are ready that every correct party is sure to join them.
  - name: A leader with two values splits nobody
    points: 1
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 5
      network: {model: lockstep}
      adversary:
        corrupt: 0
        send:
          - {round: 0, from: 0, to: 1-2, kind: propose, value: 7}
          - {round: 0, from: 0, to: 3-4, kind: propose, value: 8}
          - {round: 1, from: 0, to: 1, kind: propose, value: 8}
          - {round: 1, from: 0, to: 3, kind: propose, value: 7}
          - {round: 0, from: 0, to: 1-2, kind: echo, value: 7}
          - {round: 0, from: 0, to: 3, kind: echo, value: 8}
          - {round: 0, from: 0, to: 1, kind: ready, value: 7}
      expect: {agreement: holds, totality: holds}
    hint: Echo only once, and wait for n - f echoes. With 5 parties, 2f + 1 are too few.
  - name: reliable survives 200 random attacks
    points: 1
    seeds: 200
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 4
      network: {model: lockstep}
      adversary: {corrupt: 0, strategy: random}
      expect: {agreement: holds, totality: holds}

  - name: forget.yaml breaks agreement in forgetful
    points: 15
    file: forget.yaml
    keys: [network.gst, network.faults, adversary.delays]
    scenario:
      protocol: forgetful
      parties: 4
      inputs: {7: 0, 8: 1-3}
      network: {model: lockstep}
      expect: {agreement: violated, decisions: [{parties: 0, value: 7}, {parties: 1, value: 8}]}
    hint: Only party 0 may see the votes of view 0. What does it do once it has them? A partition must heal by GST.

  - name: views decides in round 3 while 2 of 7 parties are silent
    points: 1
    most_rounds: 3
    scenario:
      protocol: views
      rho: 1/3
      parties: 7
      inputs: {4: 0, others: 5}
      max_rounds: 60
      network: {model: lockstep}
      adversary: {corrupt: 5-6}
      expect: {validity: holds}
  - name: It waits out a partition, and replaces a silent leader
    points: 1
    most_rounds: 15
    scenario:
      protocol: views
      rho: 1/3
      parties: 4
      inputs: [4, 5, 6, 7]
      max_rounds: 60
      network: {model: lockstep, faults: [{until: 10, partition: [1-2, 3]}]}
      adversary: {corrupt: 0}
      expect: {decisions: [{parties: 1-3, value: 5}]}
  - name: A quorum of votes that one party sees decides nothing
    points: 8
    scenario:
      protocol: views
      rho: 1/3
      parties: 4
      inputs: {7: 0, 8: 1-3}
      max_rounds: 60
      network: {model: lockstep, gst: 20, faults: [{from: 2, until: 20, partition: [0, 1-3]}]}
      adversary:
        corrupt: 3
        delays: [{round: 0-1, kind: vote, to: 1-2, delay: max}]
        send:
          - {round: 1, from: 3, to: 0, kind: commit, view: 0, value: 7}
          - {round: 3, from: 3, to: 1-2, kind: skip, view: 0}
          - {round: 4, from: 3, to: 1-2, kind: vote, view: 1, value: 8}
          - {round: 5, from: 3, to: 1-2, kind: commit, view: 1, value: 8}
      expect: {decisions: [{parties: 0-2, value: 8}]}
    hint: Rules 1 to 3.
  - name: Votes that come after the timeout decide nothing
    points: 8
    scenario:
      protocol: views
      rho: 1/3
      parties: 4
      inputs: {7: 0, 8: 1-3}
      max_rounds: 60
      network: {model: lockstep, gst: 30}
      adversary:
        delays:
          - {round: 0-1, kind: vote, delay: 4}
          - {round: 5, kind: commit, to: 1-3, delay: max}
      expect: {decisions: [{parties: all, value: 8}]}
    hint: Rule 1. A party that has sent skip for a view must never commit in it.
  - name: A new leader takes up the latest certified value
    points: 8
    most_rounds: 10
    scenario:
      protocol: views
      rho: 1/3
      parties: 4
      inputs: [7, 8, 9, 9]
      max_rounds: 60
      network: {model: lockstep, gst: 30}
      adversary:
        delays:
          - {round: 0-1, kind: vote, delay: 4}
          - {round: 0-6, kind: commit, delay: max}
      expect: {decisions: [{parties: all, value: 8}]}
    hint: Rule 3. Views 0 and 1 certify different values here, and their commits are held up.
  - name: A corrupt leader cannot undo a decision
    points: 9
    scenario:
      protocol: views
      rho: 1/3
      parties: 4
      inputs: [7, 8, 9, 9]
      max_rounds: 60
      network: {model: lockstep, gst: 30}
      adversary:
        corrupt: 3
        delays:
          - {round: 0-1, kind: vote, delay: 4}
          - {round: 0-6, kind: commit, to: 1-2, delay: max}
          - {round: 6, kind: propose, delay: max}
        send:
          - {round: 9, from: 3, kind: propose, view: 3, value: 7}
      expect: {agreement: holds, decisions: [{parties: 0-2, value: 8}]}
    hint: Rule 4. Party 0 decides in view 1, view 2 is skipped, and view 3 has the value of view 0.
  - name: views survives 200 random attacks
    points: 5
    seeds: 200
    scenario:
      protocol: views
      rho: 1/3
      parties: 4
      inputs: [4, 5, 6, 7]
      max_rounds: 60
      network: {model: lockstep, gst: 20}
      adversary:
        corrupt: 0
        strategy: random
        delays: [{round: 0-19, from: 3, delay: max}]
      expect: {agreement: holds, termination: holds}
