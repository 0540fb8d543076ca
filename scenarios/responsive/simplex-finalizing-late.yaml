# Nobody is corrupt. The votes of view 0 come after the timeout, so both its block and its dummy are
# notarized. Party 0 finalizes the block, while the next leader builds on the dummy.
protocol: control-simplex
parties: 4
inputs: {7: 0, 8: 1-3}
network: {model: lockstep, gst: 20}
adversary:
  delays:
    - {round: 0-1, kind: vote, delay: 4}
    - {round: 5, kind: finalize, to: 1-3, delay: max}
    - {round: 6-19, from: 0, delay: max}
expect:
  bounded: true
  agreement: violated
  decisions:
    - {parties: 0, value: 7, round: 6}
    - {parties: 1-3, value: 8, round: 7}
