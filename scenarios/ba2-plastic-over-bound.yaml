# ba2-plastic, tuned past its resilience: see docs/research/two-round-agreement.md.
#
# Correct parties 4-6 decided 1 in round 2, but parties 7-8 decided 0 in round 7.
#
# Of 9 parties, parties 0-3 are corrupt; parties 7-8 start with 0; parties 4-6 start with 1.
# A persona of party 0 runs the protocol with input 0, but is silent in rounds 0-1 and from round 3 on and ignores parties 7-8 throughout.
# Round 1: corrupt parties 0-3 send `vote`, carrying the `echo` for 0 of parties 0-3, to parties 0, 7-8 only.
# Round 2: parties 4-6 decide 1 (5 of 5 votes of enough weight, 3 needed).
# Round 3: parties 4-8 enter the fallback with 0.
# Round 7: parties 7-8 decide 0 in the fallback.
version: 1
protocol: ba2-plastic
rho: 0.45
parties: 9
inputs: {0: 7-8, 1: 4-6}
adversary:
  corrupt: 0-3
  personas:
    - {parties: 0, input: 0, to: {0-1: [], 3-: []}, ignore: {0-: 7-8}}
  send:
    - {round: 1, from: 0-3, to: [0, 7-8], kind: vote, carry: [{from: 0-3, kind: echo, value: 0}]}
expect:
  bounded: true
  good_case: false
  termination: holds
  agreement: violated
  hand_off: violated
  latency: 7
  decisions:
    - {parties: 4-6, value: 1, round: 2}
    - {parties: 7-8, value: 0, round: 7}
