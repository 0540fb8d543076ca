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
    open_kinds: [propose, echo, ready]
  - protocol: views
    problem: broadcast
    latency: 3
    participation: static
    synchrony: partially-synchronous
    event_driven: true
    halts: false
    leaders_in_turn: true
    open_kinds: [propose, vote, skip, commit]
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

  - name: reliable delivers in round 3 while f parties push another value, at every size
    points: 1
    most_rounds: 3
    sizes: &sizes {from: 4, to: 25, draw: 2, up_to: 60}
    group_sizes: {Correct: rest, Corrupt: f}
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 7
      inputs: 4
      network: {model: lockstep}
      adversary:
        corrupt: Corrupt
        send:
          - {round: 0, from: Corrupt, kind: echo, value: 9}
          - {round: 0, from: Corrupt, kind: ready, value: 9}
      expect: {validity: holds}
    hint: The f corrupt parties must not be able to convince anyone by themselves.
  - name: A party that the leader left out delivers too
    points: 11
    needs: 3
    sizes: *sizes
    group_sizes: {Corrupt: f, First: 1, Told: rest, LeftOut: f}
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 7
      network: {model: lockstep}
      adversary:
        corrupt: Corrupt
        send:
          - {round: 0, from: 0, to: [First, Told], kind: propose, value: 7}
          - {round: 0, from: Corrupt, to: [First, Told], kind: echo, value: 7}
          - {round: 0, from: Corrupt, to: First, kind: ready, value: 7}
          - {round: 0, from: Corrupt, to: LeftOut, kind: ready, value: 9}
      expect: {totality: holds, decisions: [{parties: [First, Told, LeftOut], value: 7}]}
    hint: The last f parties never see a quorum of echoes. Which rule makes them ready, and for the right value?
  - name: Nobody delivers alone
    points: 8
    needs: 3
    sizes: *sizes
    group_sizes: {Corrupt: f, Ready: f, Told: rest, LeftOut: f}
    scenario:
      protocol: reliable
      rho: 1/3
      parties: 7
      network: {model: lockstep}
      adversary:
        corrupt: Corrupt
        send:
          - {round: 0, from: 0, to: [Ready, Told], kind: propose, value: 7}
          - {round: 0, from: Corrupt, to: Ready, kind: echo, value: 7}
          - {round: 0, from: Corrupt, to: Ready, kind: ready, value: 7}
      expect: {totality: holds}
    hint: Deliver only once so many are ready that every correct party is sure to join them.
  - name: A leader with two values splits nobody
    points: 1
    needs: 3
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
  - name: The search finds no attack on reliable
    points: 4
    needs: 3
    search: 2000
    sizes: {from: 5, to: 10, draw: 1, up_to: 25, search: 100}
    scenario: {protocol: reliable, rho: 1/3, parties: 4}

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

  - name: views decides in round 3 while f parties are silent, at every size
    points: 1
    most_rounds: 3
    sizes: *sizes
    group_sizes: {Correct: rest, Corrupt: f}
    scenario:
      protocol: views
      rho: 1/3
      parties: 7
      inputs: {4: 0, others: 5}
      max_rounds: 60
      network: {model: lockstep}
      adversary: {corrupt: Corrupt}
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
    points: 6
    needs: 9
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
      expect: {decisions: [{parties: 0-2, value: 8}, {parties: 1, round: 6}]}
    hint: Rules 1 to 3. Party 1 needs the commit that party 3 sends for view 1.
  - name: Votes that come after the timeout decide nothing
    points: 6
    needs: 9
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
    points: 6
    needs: 9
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
    points: 6
    needs: 9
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
  - name: A party that lags commits in the view of the votes
    points: 6
    needs: [9, 11]
    most_rounds: 7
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
          - {round: 0, kind: propose, delay: max}
          - {round: 0-6, kind: skip, to: 2, delay: max}
          - {round: 0-6, kind: forward, to: 2, delay: max}
        send:
          - {round: 5, from: 3, kind: vote, view: 1, value: 8}
      expect: {decisions: [{parties: 0-2, value: 8}]}
    hint: Rule 1. Party 2 is still in view 0 when the votes of view 1 come, and the others need its commit.
  - name: A leader with two values splits nobody in views, at any size
    points: 2
    needs: [9, 11]
    sizes: {from: 4, to: 19, draw: 1, up_to: 30}
    group_sizes: {Corrupt: f, A: rest, B: rest}
    scenario:
      protocol: views
      rho: 1/3
      parties: 6
      max_rounds: 100
      network: {model: lockstep}
      adversary:
        corrupt: Corrupt
        send:
          - {round: 0, from: 0, to: A, kind: propose, value: 7}
          - {round: 0, from: 0, to: B, kind: propose, value: 8}
          - {round: 1, from: Corrupt, to: A, kind: vote, value: 7}
          - {round: 1, from: Corrupt, to: B, kind: vote, value: 8}
          - {round: 1, from: Corrupt, to: A, kind: commit, value: 7}
          - {round: 1, from: Corrupt, to: B, kind: commit, value: 8}
      expect: {agreement: holds, termination: holds}
    hint: Every quorum is n - f parties.
  - name: The search finds no attack on views
    points: 6
    needs: 9
    search: 3000
    scenario: {protocol: views, rho: 1/3, parties: 4}
