# The block of view 0 is one vote short, and views 1 and 2 confirm a rival. The corrupt party then
# adds the missing vote. Every timeout of view 3 names the old block, and view 4 builds on it.
protocol: hinge-last-certificate
parties: 4
slots: 8
network: {gst: 6}
adversary:
  corrupt: 3
  delays:
    - {round: 0, kind: propose, to: 2, delay: max}
  send:
    - {round: 10, from: 3, kind: vote, view: 0}
expect: {bounded: true, safety: violated}
