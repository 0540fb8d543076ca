# In the last round the leader shows party 1 a second value, in a link that carries another of its
# own. It is too late to pass that on.
protocol: relaycast-counts-links
parties: 3
adversary:
  corrupt: 0
  send:
    - {round: 0, from: 0, kind: link, value: 1}
    - {round: 1, from: 0, to: 1, kind: link, value: 0, carry: [{from: 0, kind: link, value: 0}]}
expect:
  bounded: true
  agreement: violated
