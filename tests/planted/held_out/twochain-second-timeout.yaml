# Nobody is corrupt. Parties time out in view 1, and then learn the certificate of view 0. When the
# others' timeouts come, they sign a second one that shows it.
protocol: twochain-second-timeout
parties: 4
slots: 6
network: {model: lockstep, gst: 20}
adversary:
  delays:
    - {round: 0, kind: vote, delay: 10}
    - {round: 1, kind: vote, delay: 9}
    - {kind: propose, view: 1, delay: max}
    - {round: 9, kind: timeout, delay: 3}
expect:
  bounded: true
  safety: holds
  properties: {one_timeout: violated}
