"""The quorum is of those heard, sleepers test it on waking, and the fallback gets the plurality."""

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
        self.rho = setup.rho
        self.echo = setup.declare("echo", rounds=[0])
        self.fallback = Fallback(setup, 1)

    def step(self, turn: Turn) -> None:
        if turn.round == 0:
            turn.multicast(self.echo, turn.input)
        self.fallback.run(turn, lambda: turn.view.of(self.echo).plurality()[0])

    def decide_late(self, turn: Turn) -> None:
        if turn.round == 0:
            return
        heard = turn.view.of(self.echo).count()
        value, count = turn.view.of(self.echo).plurality()
        if turn.enough("echoes", count, heard, self.rho.quorum(heard)):
            turn.decide(value)
