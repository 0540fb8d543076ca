"""The three protocols that you break. Leave this file as it is."""

from dataclasses import dataclass

from sleepysim import EventProtocol, Message, Messages, Setup, Turn, protocol


@dataclass
class State:
    has_echoed: bool = False
    last_voted: int = -1


@protocol(
    "timeout",
    summary="Decides the leader's value, or bottom if none comes in time",
    problem="broadcast",
    participation="static",
    resilience="1/3",
    latency=1,
    synchrony="partially_synchronous",
    halts=False,
)
class Timeout(EventProtocol):
    def __init__(self, setup: Setup) -> None:
        self.propose = setup.declare("propose", signer="leader")
        self.on_message(self.propose, self.take_proposal)

    def start(self, turn: Turn) -> None:
        if turn.is_leader:
            turn.multicast(self.propose, turn.input)
        turn.set_timer(5 * turn.delta)

    def take_proposal(self, turn: Turn, proposal: Message) -> None:
        if not turn.has_decided:
            turn.decide(proposal.value)

    def on_timer(self, turn: Turn, timer: int) -> None:
        if not turn.has_decided:
            turn.decide(None)


@protocol(
    "echo-only",
    summary="Delivers a value that a quorum has echoed",
    problem="reliable_broadcast",
    participation="static",
    resilience="1/3",
    latency=2,
    synchrony="asynchronous",
    halts=False,
)
class EchoOnly(EventProtocol):
    def __init__(self, setup: Setup) -> None:
        quorum = setup.parties - setup.rho.most_corrupt(setup.parties)
        self.propose = setup.declare("propose", signer="leader")
        self.echo = setup.declare("echo")
        self.on_message(self.propose, self.send_echo)
        self.on_quorum(self.echo, quorum, self.deliver)

    def start(self, turn: Turn) -> None:
        if turn.is_leader:
            turn.multicast(self.propose, turn.input)

    def send_echo(self, turn: Turn, proposal: Message) -> None:
        state = turn.memory(State)
        if not state.has_echoed:
            state.has_echoed = True
            turn.multicast(self.echo, proposal.value)

    def deliver(self, turn: Turn, echoes: Messages) -> None:
        turn.decide(echoes.content().value)


@protocol(
    "forgetful",
    summary="Decides on a quorum of votes, and starts afresh in each view",
    problem="broadcast",
    participation="static",
    resilience="1/3",
    latency=2,
    synchrony="partially_synchronous",
    halts=False,
)
class Forgetful(EventProtocol):
    def __init__(self, setup: Setup) -> None:
        quorum = setup.parties - setup.rho.most_corrupt(setup.parties)
        self.propose = setup.declare("propose", signer="rotating_leader", per_view=True)
        self.vote = setup.declare("vote", per_view=True)
        self.skip = setup.declare("skip", holds="nothing", per_view=True)
        self.forward = setup.declare(
            "forward", holds="nothing", carries=["vote", "skip"], per_view=True
        )
        self.on_message(self.propose, lambda turn, proposal: self.try_to_vote(turn))
        self.on_quorum(self.vote, quorum, self.take_votes)
        self.on_quorum(self.skip, quorum, self.move_on)

    def start(self, turn: Turn) -> None:
        self.enter(turn, 0)

    def enter(self, turn: Turn, view: int) -> None:
        turn.enter_view(view)
        turn.set_timer(3 * turn.delta)
        if turn.party == turn.leader_of(view):
            turn.multicast(self.propose, turn.input)
        self.try_to_vote(turn)

    def try_to_vote(self, turn: Turn) -> None:
        state = turn.memory(State)
        value = turn.view.of(self.propose, turn.view_number).smallest_value()
        if value is not None and state.last_voted < turn.view_number:
            state.last_voted = turn.view_number
            turn.multicast(self.vote, value)

    def on_timer(self, turn: Turn, timer: int) -> None:
        turn.multicast(self.skip)

    def take_votes(self, turn: Turn, votes: Messages) -> None:
        turn.decide(votes.content().value)
        self.move_on(turn, votes)

    def move_on(self, turn: Turn, quorum: Messages) -> None:
        view = quorum.content().stamp
        turn.multicast(self.forward, None, quorum, stamp=view)
        if view >= turn.view_number:
            self.enter(turn, view + 1)
