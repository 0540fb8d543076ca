# Two-phase HotStuff never decides, though every leader is correct and the network is good from view 1
# on. In each view the last leader is locked, the new one misses its `new-view`, and so it refuses
# to vote. The corrupt party adds the third vote one tick before the timeout, so that again only the
# leader locks. The two lines for each view can go on for ever.
protocol: control-hotstuff
parties: 4
options:
  leaders: [0, 1, 2]
max_rounds: 80
network: {model: bounded, delta: 10, gst: 100}
adversary:
  corrupt: 3
  delays:
    - {delay: 1}
    - {kind: certificate, delay: 10}
    - {kind: new-view, from: 0, to: 1, delay: 10}
    - {kind: new-view, from: 1, to: 2, delay: 10}
    - {kind: new-view, from: 2, to: 0, delay: 10}
    # In view 0 nobody is locked yet, so a late vote stands in for the refusal.
    - {kind: prepare, view: 0, from: 2, delay: max}
  send:
    - {round: 9, from: 3, to: 0, kind: prepare, view: 0, delay: 9}
    - {round: 10, from: 3, to: 1, kind: new-view, view: 1, delay: 1}
    - {round: 19, from: 3, to: 1, kind: prepare, view: 1, delay: 10}
    - {round: 20, from: 3, to: 2, kind: new-view, view: 2, delay: 1}
    - {round: 29, from: 3, to: 2, kind: prepare, view: 2, delay: 11}
    - {round: 30, from: 3, to: 0, kind: new-view, view: 3, delay: 1}
    - {round: 39, from: 3, to: 0, kind: prepare, view: 3, delay: 12}
    - {round: 40, from: 3, to: 1, kind: new-view, view: 4, delay: 1}
    - {round: 49, from: 3, to: 1, kind: prepare, view: 4, delay: 13}
    - {round: 50, from: 3, to: 2, kind: new-view, view: 5, delay: 1}
    - {round: 59, from: 3, to: 2, kind: prepare, view: 5, delay: 14}
    - {round: 60, from: 3, to: 0, kind: new-view, view: 6, delay: 1}
    - {round: 69, from: 3, to: 0, kind: prepare, view: 6, delay: 15}
    - {round: 70, from: 3, to: 1, kind: new-view, view: 7, delay: 1}
    - {round: 79, from: 3, to: 1, kind: prepare, view: 7, delay: 16}
expect:
  bounded: true
  agreement: holds
  termination: violated
  liveness: violated
