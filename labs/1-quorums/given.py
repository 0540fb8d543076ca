"""The two protocols that you break. Leave this file as it is."""

from sleepysim import Fallback, Protocol, Setup, Turn, majority, protocol


class Echo(Protocol):
    """Everyone echoes its input, and decides a value with enough echoes."""

    def __init__(self, setup: Setup) -> None:
        self.parties = setup.parties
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
        echoes = turn.view.of(self.echo)
        value, count = echoes.plurality()
        if turn.enough("echoes", count, echoes.count(), self.needed(echoes.count())):
            turn.decide(value)

    def needed(self, heard: int) -> int:
        """The two protocols differ only here."""
        raise NotImplementedError


@protocol(
    "fixed-quorum",
    summary="Decides on echoes from more than 3/4 of all parties",
    resilience="1/4",
    latency=1,
)
class FixedQuorum(Echo):
    def needed(self, heard: int) -> int:
        return self.rho.quorum(self.parties)


@protocol(
    "heard-majority",
    summary="Decides on echoes from more than half of the parties heard",
    resilience="1/4",
    latency=1,
)
class HeardMajority(Echo):
    def needed(self, heard: int) -> int:
        return majority(heard)
