"""Bracha's reliable broadcast, and a strategy that plays two faces against it."""

from dataclasses import dataclass

from sleepysim import EventProtocol, Message, Messages, Move, Setup, Strategy, Turn
from sleepysim import protocol, strategy


@dataclass
class State:
    has_echoed: bool = False
    has_voted: bool = False


@protocol(
    "bracha-python",
    problem="reliable_broadcast",
    participation="static",
    resilience="1/3",
    latency=3,
    synchrony="asynchronous",
)
class Bracha(EventProtocol):
    def __init__(self, setup: Setup) -> None:
        n = setup.parties
        f = setup.rho.most_corrupt(n)
        self.propose = setup.declare("propose", signer="leader")
        self.echo = setup.declare("echo")
        self.vote = setup.declare("vote")
        self.on_message(self.propose, self.send_echo)
        self.on_quorum(self.echo, n - f, self.send_vote)
        self.on_quorum(self.vote, f + 1, self.send_vote)
        self.on_quorum(self.vote, n - f, self.deliver)

    def start(self, turn: Turn) -> None:
        if turn.is_leader:
            turn.multicast(self.propose, turn.input)

    def send_echo(self, turn: Turn, proposal: Message) -> None:
        state = turn.memory(State)
        if not state.has_echoed:
            state.has_echoed = True
            turn.multicast(self.echo, proposal.value)

    def send_vote(self, turn: Turn, support: Messages) -> None:
        state = turn.memory(State)
        if not state.has_voted:
            state.has_voted = True
            turn.multicast(self.vote, support.content().value)

    def deliver(self, turn: Turn, votes: Messages) -> None:
        turn.decide(votes.content().value)
        turn.halt()


@strategy("two-faces", needs_corrupt_leader=True)
class TwoFaces(Strategy):
    def act(self, move: Move) -> None:
        if move.round == 0:
            self.faces = [move.create_persona(move.corrupt, value) for value in (0, 1)]
        correct = sorted(move.correct)
        move.play(self.faces[0], correct[::2])
        move.play(self.faces[1], correct[1::2])
