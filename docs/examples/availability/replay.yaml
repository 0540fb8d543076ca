# Participation from a file of online intervals: see docs/reference/availability-traces.md.
protocol: bb3
parties: 8
adversary:
  corrupt: max
  participation: {kind: trace, file: online.csv, offset: 8h, round: 30min}
  strategy: selective
