# Part 3. The corrupt leader of slot 0 hides its block, and a vote for it. It shows both just after
# the proposal of slot 1.
protocol: fish
parties: 7
slots: 10
network: {model: lockstep}
adversary: {corrupt: 0, strategy: ex-ante-reorg}
