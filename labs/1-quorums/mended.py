"""Part 3. This has three faults. Mend them."""

from sleepysim import Fallback, Protocol, Setup, Turn, protocol


@protocol(
    "mended",
    summary="Agreement in one round, whoever sleeps",
    problem="agreement",
    participation="dynamic",
    resilience="1/4",
    latency=1,
)
class Mended(Protocol):
    def __init__(self, setup: Setup) -> None:
        self.parties = setup.parties
        self.rho = setup.rho
        self.echo = setup.declare("echo", rounds=[0])
        self.fallback = Fallback(setup, 1)

    # A party runs the step of each round in which it is awake, and no other.
    def step(self, turn: Turn) -> None:
        if turn.round == 0:
            turn.multicast(self.echo, turn.input)
        if turn.round == 1:
            value, count = turn.view.of(self.echo).plurality()
            if turn.enough("echoes", count, self.parties, self.rho.quorum(self.parties)):
                turn.decide(value)
        self.fallback.run(turn, lambda: turn.input)
