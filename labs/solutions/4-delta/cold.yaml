# Part 6. A Delta for 100 kB values on cold connections, with at most 10% to spare.
protocol: bb2
parties: 66
network:
  platform: world
  value_size: 100kB
  transport: tcp
  connections: cold
  delta: 650ms
