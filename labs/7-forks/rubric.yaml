version: 1
title: "Lab 7: Forks"
program: build/lab
python: {secret.py: secret, fish.py: fish}
cpu_seconds: 20
claims:
  protocol: fish
  problem: log
  halts: false
  relays: true
  leaders_in_turn: true
  open_kinds: [proposal, vote]
within_corruption: true
checks:
  - name: cut.yaml makes the longest chain confirm conflicting blocks
    points: 10
    file: cut.yaml
    keys: [groups, network.faults]
    scenario:
      protocol: longest-chain
      options: {kappa: 6, block_chance: 0.03}
      parties: 30
      slots: 60
      network: {model: lockstep}
      expect: {safety: violated}
    hint: Both sides must make more than kappa blocks before the partition heals.
  - name: secret undoes a block at depth 2 with a third of the parties, for 10 seeds
    points: 20
    seeds: 10
    scenario:
      protocol: longest-chain
      options: {kappa: 2, block_chance: 0.01}
      rho: 0.34
      parties: 30
      slots: 1000
      network: {model: lockstep}
      adversary: {corrupt: 20-29, strategy: secret}
      expect: &undone {bounded: true, safety: violated}
    hint: Publish only when that would undo a confirmed block. Once far behind, start again.
  - name: And at depth 5, with 12 of 30
    points: 10
    seeds: 10
    scenario:
      protocol: longest-chain
      options: {kappa: 5, block_chance: 0.01}
      rho: 0.41
      parties: 30
      slots: 2000
      network: {model: lockstep}
      adversary: {corrupt: 18-29, strategy: secret}
      expect: *undone
    hint: Ask what the correct parties have confirmed, in place of assuming a depth.
  - name: depth.yaml withstands private-chain for 20 seeds, and confirms 180 blocks
    points: 10
    file: depth.yaml
    keys: [options.kappa]
    seeds: 20
    least_confirmed: 180
    scenario:
      protocol: longest-chain
      options: {kappa: 0, block_chance: 0.01}
      parties: 30
      slots: 1000
      network: {model: lockstep}
      adversary: {corrupt: 24-29, strategy: private-chain}
      expect: {safety: holds}

  - name: fish confirms each block kappa slots later
    points: 1
    sizes: {from: 2, to: 12, draw: 1, up_to: 40}
    least_confirmed: 15
    scenario:
      protocol: fish
      options: {kappa: 5}
      parties: 7
      slots: 20
      network: {model: lockstep}
      expect: {safety: holds, reorg_resilience: holds, confirmed: 15}
    hint: Leave the rule for confirming as it was.
  - name: It tells the checker which chain it prefers
    points: 1
    scenario:
      protocol: fish
      options: {kappa: 3}
      parties: 7
      slots: 20
      network: {model: lockstep, faults: [{from: 6, until: 15, partition: [0-5, 6]}]}
      expect: {reorg_resilience: violated}
    hint: A party that is cut off must show as a reorg. Keep the call of prefer, with the block that you vote for.
  - name: Sleepers' old votes undo nothing
    points: 10
    needs: &works [5, 6]
    least_confirmed: 8
    scenario:
      protocol: fish
      options: {kappa: 3}
      parties: 7
      slots: 16
      network: {model: lockstep}
      adversary: {corrupt: 5-6, strategy: {kind: stale-votes, after: 6}}
      expect: {safety: holds, reorg_resilience: holds}
    hint: Rule 1.
  - name: Nor do those of two slots ago
    points: 6
    needs: *works
    least_confirmed: 8
    scenario:
      protocol: fish
      options: {kappa: 3}
      parties: 7
      slots: 16
      network: {model: lockstep}
      adversary: {corrupt: 5-6, strategy: {kind: stale-votes, after: 2}}
      expect: {safety: holds, reorg_resilience: holds}
    hint: Rule 1. Only one slot's votes count.
  - name: A hidden block displaces no correct one
    points: 8
    needs: *works
    least_confirmed: 15
    sizes: {from: 8, to: 12, draw: 1, up_to: 40}
    scenario:
      protocol: fish
      options: {kappa: 3}
      parties: 7
      slots: 20
      network: {model: lockstep}
      adversary: {corrupt: 3, strategy: ex-ante-reorg}
      expect: {safety: holds, reorg_resilience: holds}
    hint: Rule 2.
  - name: Nor when some parties have just woken
    points: 10
    needs: *works
    scenario:
      protocol: fish
      options: {kappa: 3}
      parties: 7
      slots: 20
      network: {model: lockstep}
      adversary: {corrupt: 3, strategy: ex-ante-reorg, awake: {3-8: 0-2}}
      expect: {safety: holds, reorg_resilience: holds, confirmed: 15}
    hint: Rules 2 and 3.
  - name: A vote that only the leader has seen splits nobody
    points: 8
    needs: 9
    scenario:
      protocol: fish
      options: {kappa: 3}
      parties: 9
      slots: 16
      network: {model: lockstep}
      # Party 3 splits the votes of slots 3 and 12 evenly. Only the next leader sees the tie broken.
      adversary:
        corrupt: [3, 7, 8]
        personas:
          - {parties: [3, 7], input: 0, to: {0-8: [], 9: [0-2, 7], 10: 4, 11-35: [], 36: [0-2, 7], 37-: []}}
          - {parties: [3, 8], input: 1, to: {0-8: [], 9: [4-6, 8], 10-35: [], 36: [4-6, 8], 37: 4, 38-: []}}
      expect: {safety: holds, reorg_resilience: holds}
    hint: Rule 2. The proposal must carry the votes of round vote_round(slot - 1), and the voters must count them.
  - name: The search finds no attack on fish while all are awake
    points: 6
    needs: *works
    search: 1500
    participation: static
    scenario: {protocol: fish, options: {kappa: 3}, parties: 5, slots: 8}
