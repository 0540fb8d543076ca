# A sound protocol and no corrupt party, but Delta is far below the delay between continents. Each
# party hears only its neighbours in time, and takes their inputs for everyone's.
version: 1
protocol: ba1
parties: 12
inputs: {0: 0-5, 1: 6-11}
network: {model: route, platform: world, delta: 10ms}
adversary:
  participation: all
expect: {bounded: true, synchronous: false, agreement: violated}
