# Part 7. A Delta under which 99% of runs have nothing late, and that decides within 3 s.
protocol: bb2
parties: 33
network:
  platform: world
  transport: tcp
  loss: 0.1%
  delta: 180ms
