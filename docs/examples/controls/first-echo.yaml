# The corrupt leader tells everyone both values. At Delta = 1 they arrive together, and all vote for
# the smaller. Here 1 comes first, and a protocol that goes by order decides otherwise.
version: 1
protocol: control-first-echo
parties: 4
network: {model: bounded, delta: 3}
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, kind: echo, value: 1, delay: 1}
    - {round: 0, from: 0, kind: echo, value: 0, delay: 2}
expect:
  decisions: [{parties: 1-3, value: 1}]
