"""Agreement in two rounds for rho up to 1/3, by two quorums in a row.

A quorum of echoes holds more than half of the correct ones, so correct parties vote for one value
at most. A quorum of votes holds more correct voters than there are corrupt parties, so its value is
every party's plurality.
"""

from sleepysim import Fallback, Kind, Protocol, Setup, Turn, Value, protocol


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
        self.vote = setup.declare("vote", rounds=[1], holds="value_or_bottom")
        self.fallback = Fallback(setup, 2)

    def step(self, turn: Turn) -> None:
        if turn.round == 0:
            turn.multicast(self.echo, turn.input)
        if turn.round == 1:
            turn.multicast(self.vote, self.quorum_value(turn, "echoes", self.echo))
        self.fallback.run(turn, lambda: turn.view.of(self.vote).plurality()[0])

    def decide_late(self, turn: Turn) -> None:
        if turn.round < 2:
            return
        value = self.quorum_value(turn, "votes", self.vote)
        if value is not None:
            turn.decide(value)

    def quorum_value(self, turn: Turn, what: str, kind: Kind) -> Value:
        """None if no value has a quorum."""
        heard = turn.view.of(kind)
        value, count = heard.plurality()
        is_enough = turn.enough(what, count, heard.count(), self.rho.quorum(heard.count()))
        return value if is_enough else None
