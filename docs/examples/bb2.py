"""The paper's 2-round broadcast, as `bb2` has it in C++."""

from sleepysim import Fallback, Protocol, Setup, Turn, protocol


@protocol("bb2-python", problem="broadcast", resilience="1-1/phi", latency=2)
class Bb2(Protocol):
    def __init__(self, setup: Setup) -> None:
        self.rho = setup.rho
        self.echo = setup.declare("echo", rounds=[0], signer="leader")
        self.vote = setup.declare(
            "vote", rounds=[1], holds="value_or_bottom", carries=["echo"], certificate=True
        )
        self.forward = setup.declare(
            "forward", rounds=[2], holds="value_or_bottom", carries=["vote"], certificate=True
        )
        self.decided = setup.declare("decided", rounds=[2])
        self.fallback = Fallback(setup, 3)

    def step(self, turn: Turn) -> None:
        round = turn.round
        if round == 0 and turn.is_leader:
            turn.multicast(self.echo, turn.input)
        elif round == 1:
            echoes = turn.view.of(self.echo)
            value = echoes.smallest_value()
            turn.multicast(self.vote, value, echoes.with_value(value))
        elif round == 2:
            self.tally(turn)
        self.fallback.run(turn, lambda: turn.view.of(self.forward).heaviest()[0])

    def tally(self, turn: Turn) -> None:
        votes = turn.view.of(self.vote)
        value, voters = votes.plurality()
        turn.multicast(self.forward, value, None if value is None else votes.with_value(value))
        if turn.unless("the leader equivocated", turn.view.of(self.echo).conflicting()):
            if turn.enough("votes", voters, votes.count(), self.rho.quorum(votes.count())):
                turn.decide(value)
                turn.multicast(self.decided, value)

    def decide_late(self, turn: Turn) -> None:
        if turn.round >= 3:
            forwarders = turn.view.of(self.forward).count()
            value, deciders = turn.view.of(self.decided).plurality()
            if turn.enough("deciders", deciders, forwarders, self.rho.quorum(forwarders)):
                turn.decide(value)
