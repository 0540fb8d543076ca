# Correct party 2 decided 0 in round 2, but party 1 decided 1 in round 7.
#
# Of 3 parties, party 0 is corrupt; party 2 starts with 0; party 1 starts with 1.
# Round 0: corrupt party 0 sends `echo` for 0 to everyone.
# Round 1: corrupt party 0 sends `forward`, carrying the `echo` for 1 of party 0, to party 1 only.
# Round 2: party 2 decides 0 (2 of 3 attested echoes, 2 needed).
# Round 2: corrupt party 0 sends `echo2`, carrying the `forward` of party 0, to everyone.
# Round 3: party 2 enters the fallback with 0.
# Round 3: party 1 enters the fallback with 1.
# Round 3: corrupt party 0 sends `payload` for 1 to everyone.
# Round 7: party 1 decides 1 in the fallback.
version: 1
protocol: ba2
parties: 3
inputs: {0: 2, 1: 1}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, kind: echo, value: 0}
    - {round: 1, from: 0, to: 1, kind: forward, carry: [{from: 0, kind: echo, value: 1}]}
    - round: 2
      from: 0
      kind: echo2
      carry: [{from: 0, kind: forward, carry: [{from: 0, kind: echo, value: 1}]}]
    - {round: 3, from: 0, kind: payload, value: 1, for_round: 3}
expect:
  bounded: true
  good_case: false
  termination: holds
  agreement: violated
  hand_off: violated
  latency: 7
  decisions:
    - {parties: 2, value: 0, round: 2}
    - {parties: 1, value: 1, round: 7}
