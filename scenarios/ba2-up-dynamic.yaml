# ba2-up needs an awake set that never changes: see docs/research/two-round-agreement.md.
#
# Correct parties 2-3 decided 1 in round 2, but party 1 decided 0 in round 7.
# ba2-up assumes unknown participation, but this execution's was dynamic.
#
# Of 4 parties, party 0 is corrupt; parties 2-3 start with 0; party 1 starts with 1.
# Party 2 sleeps in rounds 0-1.
# Party 1 sleeps in rounds 2-3.
# Round 0: corrupt party 0 sends `echo` for 1 to everyone.
# Round 2: parties 2-3 decide 1 (2 of 3 unrivalled votes, 2 needed).
# Round 2: corrupt party 0 sends `vote`, carrying the `echo` for 0 of parties 0, 3, to everyone.
# Round 3: party 2 enters the fallback with 0.
# Round 3: party 3 enters the fallback with 1.
# Round 3: corrupt party 0 sends `payload` for 0 to everyone.
# Round 7: party 1 decides 0 in the fallback.
version: 1
protocol: ba2-up
parties: 4
inputs: {0: 2-3, 1: 1}
adversary:
  corrupt: 0
  awake: {0-1: [1, 3], 2-3: 2-3}
  send:
    - {round: 0, from: 0, kind: echo, value: 1}
    - {round: 2, from: 0, kind: vote, carry: [{from: [0, 3], kind: echo, value: 0}]}
    - {round: 3, from: 0, kind: payload, value: 0, for_round: 3}
expect:
  bounded: true
  good_case: false
  termination: holds
  agreement: violated
  hand_off: violated
  latency: 7
  decisions:
    - {parties: 2-3, value: 1, round: 2}
    - {parties: 1, value: 0, round: 7}
