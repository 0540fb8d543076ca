"""Part 2. So far this is echo-only, with a kind of message that it does not use yet."""

from dataclasses import dataclass

from sleepysim import EventProtocol, Message, Messages, Setup, Turn, protocol


@dataclass
class State:
    """What one party remembers. `self` is shared by all parties, so it cannot hold this."""

    has_echoed: bool = False


@protocol(
    "reliable",
    summary="If one correct party delivers, all do",
    problem="reliable_broadcast",
    participation="static",
    resilience="1/3",
    latency=3,
    synchrony="asynchronous",
    halts=False,
)
class Reliable(EventProtocol):
    def __init__(self, setup: Setup) -> None:
        n = setup.parties
        f = setup.rho.most_corrupt(n)
        # The grader's attacks send these kinds, so leave them as they are.
        self.propose = setup.declare("propose", signer="leader")
        self.echo = setup.declare("echo")
        self.ready = setup.declare("ready")

        self.on_message(self.propose, self.send_echo)
        # TODO: replace this rule by those on `ready`.
        self.on_quorum(self.echo, n - f, self.deliver)

    def start(self, turn: Turn) -> None:
        if turn.is_leader:
            turn.multicast(self.propose, turn.input)

    def send_echo(self, turn: Turn, proposal: Message) -> None:
        state = turn.memory(State)
        if not state.has_echoed:
            state.has_echoed = True
            turn.multicast(self.echo, proposal.value)

    def deliver(self, turn: Turn, quorum: Messages) -> None:
        turn.decide(quorum.content().value)
