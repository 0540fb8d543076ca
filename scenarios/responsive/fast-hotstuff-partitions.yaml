# The Twins schedule against an early Fast-HotStuff, which needs no corrupt party. Party 1 commits the
# block of view 1 and the others that of view 3, though both are children of view 0's. The source
# (asonnino/twins-simulator) calls view 0 round 3. With options.consecutive nothing forks.
protocol: control-fast-hotstuff
parties: 4
slots: 9
options:
  leaders: [0, 0, 1, 0, 2, 1, 1, 2, 2]
network: {model: lockstep, asynchronous: true}
adversary:
  delays:
    # A leader that has just made a certificate reaches nobody else.
    - {view: 2, from: 1, delay: max}
    - {view: 4, from: 2, delay: max}
    - {view: 6, from: 1, delay: max}
    # It is then cut off for two views, both ways.
    - {view: 3, from: 1, delay: max}
    - {view: 3, to: 1, delay: max}
    - {view: 4, from: 1, delay: max}
    - {view: 4, to: 1, delay: max}
    - {view: 5, from: 2, delay: max}
    - {view: 5, to: 2, delay: max}
    - {view: 6, from: 2, delay: max}
    - {view: 6, to: 2, delay: max}
    - {view: 7, from: 1, delay: max}
    - {view: 7, to: 1, delay: max}
    - {view: 8, from: 1, delay: max}
    - {view: 8, to: 1, delay: max}
    # The schedule ends here.
    - {view: 9, delay: max}
expect:
  bounded: true
  safety: violated
