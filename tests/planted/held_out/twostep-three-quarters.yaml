# Twelve correct and four corrupt votes make party 2 decide 7. The next leader shows only eight of
# the twelve, beside nine statuses for 8.
protocol: twostep-three-quarters
parties: 21
groups: {A: 2-13, B: 14-18, F: [0, 1, 19, 20]}
network: {model: lockstep, gst: 20}
adversary:
  corrupt: F
  delays:
    - {kind: proof, delay: max}
  send:
    - {round: 0, from: 0, to: A, kind: propose, view: 0, value: 7}
    - {round: 0, from: 0, to: B, kind: propose, view: 0, value: 8}
    - {round: 1, from: F, to: 2, kind: vote, view: 0, value: 7}
    - {round: 6, from: F, kind: timeout, view: 0}
    - round: 8
      from: 1
      kind: propose
      view: 1
      value: 8
      carry:
        - {from: [3-10, B], kind: status, view: 1}
        - {from: F, kind: status, view: 1, value: 8}
expect:
  bounded: true
  agreement: violated
