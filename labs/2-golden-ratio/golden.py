"""Broadcast in two rounds, for rho up to 1 - 1/phi."""

from sleepysim import Fallback, Messages, Protocol, Setup, Turn, Value, protocol


@protocol(
    "golden",
    summary="Broadcast in two rounds",
    problem="broadcast",
    participation="dynamic",
    resilience="1-1/phi",
    latency=2,
)
class Golden(Protocol):
    def __init__(self, setup: Setup) -> None:
        self.rho = setup.rho
        self.fallback = Fallback(setup, 3)
        self.echo = setup.declare("echo", rounds=[0], signer="leader")
        # A certificate for a value must carry messages for that value; one for bottom, nothing.
        self.vote = setup.declare(
            "vote", rounds=[1], holds="value_or_bottom", carries=["echo"], certificate=True
        )
        self.forward = setup.declare(
            "forward", rounds=[2], holds="value_or_bottom", carries=["vote"], certificate=True
        )
        self.decided = setup.declare("decided", rounds=[2])

    def step(self, turn: Turn) -> None:
        if turn.round == 0 and turn.is_leader:
            turn.multicast(self.echo, turn.input)
        if turn.round == 1:
            self.send_vote(turn)
        if turn.round == 2:
            self.tally(turn)
        self.fallback.run(turn, lambda: self.fallback_input(turn.view))

    # Runs before each step of an undecided party.
    def decide_late(self, turn: Turn) -> None:
        if turn.round < 3:
            return
        # TODO: rule 4.

    def send_vote(self, turn: Turn) -> None:
        # TODO: rule 2. So far it never looks at the leader's echo.
        turn.multicast(self.vote, None)

    def tally(self, turn: Turn) -> None:
        pass  # TODO: rule 3.

    def fallback_input(self, view: Messages) -> Value:
        return None  # TODO: rule 5.
