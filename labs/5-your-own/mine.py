"""Your own agreement. So far it has no fast path: it hands its input straight to the fallback."""

from sleepysim import Fallback, Protocol, Setup, Turn, protocol


@protocol(
    "mine",
    summary="Agreement in two rounds",
    problem="agreement",
    participation="dynamic",
    resilience="1/3",
    latency=2,
)
class Mine(Protocol):
    def __init__(self, setup: Setup) -> None:
        self.rho = setup.rho
        self.echo = setup.declare("echo", rounds=[0])
        self.fallback = Fallback(setup, 2)

    def step(self, turn: Turn) -> None:
        if turn.round == 0:
            turn.multicast(self.echo, turn.input)
        self.fallback.run(turn, lambda: turn.input)

    # Runs before each step of an undecided party.
    def decide_late(self, turn: Turn) -> None:
        pass
