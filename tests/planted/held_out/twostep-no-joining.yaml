# Party 5 enters view 1 late. The corrupt leader of that view completes its quorum of timeouts
# before its own timer runs out. The other four lack a fifth timeout for ever.
protocol: twostep-no-joining
parties: 6
network: {model: lockstep, gst: 10}
max_rounds: 100
adversary:
  corrupt: 1
  delays:
    - {round: 0, kind: propose, delay: max}
    - {round: 6, kind: timeout, to: 5, delay: 3}
  send:
    - {round: 13, from: 1, to: 5, kind: timeout, view: 1}
expect:
  bounded: true
  agreement: holds
  liveness: violated
