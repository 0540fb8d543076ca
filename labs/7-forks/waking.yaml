# Part 3. Parties 4 to 6 sleep from slot 1 until slot 3 begins, whose corrupt leader is silent.
protocol: fish
parties: 7
slots: 10
network: {model: lockstep}
adversary:
  corrupt: 3
  awake: {3-8: 0-2}  # In rounds 3 to 8, only parties 0 to 2 are awake.
