"""A longest chain: in each round the winners of a lottery extend it."""

from sleepysim import Protocol, Setup, Turn, protocol


@protocol("race-python", problem="log", options={"kappa": 6, "block_chance": 0.01}, relays=True)
class Race(Protocol):
    def __init__(self, setup: Setup) -> None:
        self.kappa = setup.integer_option("kappa", 0, 1000)
        self.block = setup.declare(
            "block",
            rounds=[0],
            period=1,
            ticket=True,
            proposes=True,
            names_block=True,
            chance=setup.chance_option("block_chance"),
        )
        setup.declare_chain(self.block, rounds_per_slot=1)

    def step(self, turn: Turn) -> None:
        tip = turn.blocks.longest(turn.view)
        turn.prefer(tip)
        turn.confirm(tip.ancestor(tip.height - self.kappa))
        if turn.is_eligible(self.block):
            turn.multicast(self.block, turn.make_block(tip))
        turn.forget_before(turn.round)
