# Nobody is corrupt. The prepares of view 0 come after party 3 has decided in view 1, and replace
# the locks of the others.
protocol: viewlock-last-arrival
parties: 4
inputs: {7: 0, 8: 1-3}
network: {model: lockstep, gst: 40}
adversary:
  delays:
    - {kind: prepare, view: 0, delay: 12}
    - {kind: commit, view: 1, to: 0-2, delay: max}
    - {kind: proof, delay: max}
expect:
  bounded: true
  agreement: violated
