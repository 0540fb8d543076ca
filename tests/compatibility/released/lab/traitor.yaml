# The traitor echoes 1 to all. Its second self echoes 0 to nobody else, and then forwards that echo
# to everyone but party 1.
protocol: ba2
parties: 5
groups: {Traitor: 0, Others: 2-4}
inputs: {1: 1-2, 0: 3-4}
adversary:
  corrupt: Traitor
  personas:
    - {parties: Traitor, input: 1, to: {1-: []}}
    - {parties: Traitor, input: 0, to: {0: Traitor, 1: [Traitor, Others]}}
