"""Part 3. So far this behaves as forgetful does. Write the rules that are marked TODO."""

from dataclasses import dataclass, field

from sleepysim import EventProtocol, Messages, Setup, Turn, Value, protocol


@dataclass
class State:
    """What one party remembers."""

    last_voted: int = -1
    timed_out: set[int] = field(default_factory=set)


@protocol(
    "views",
    summary="Replaces a slow leader, and keeps what may have been decided",
    problem="broadcast",
    participation="static",
    resilience="1/3",
    latency=3,
    synchrony="partially_synchronous",
    halts=False,
)
class Views(EventProtocol):
    def __init__(self, setup: Setup) -> None:
        self.quorum = setup.parties - setup.rho.most_corrupt(setup.parties)
        # The grader's attacks send and delay these kinds, so leave them as they are.
        self.propose = setup.declare("propose", signer="rotating_leader", per_view=True)
        self.vote = setup.declare("vote", per_view=True)
        self.skip = setup.declare("skip", holds="nothing", per_view=True)
        self.commit = setup.declare("commit", per_view=True)
        self.forward = setup.declare(
            "forward", holds="nothing", carries=["vote", "skip"], per_view=True
        )

        self.on_message(self.propose, lambda turn, proposal: self.try_to_vote(turn))
        self.on_quorum(self.vote, self.quorum, self.take_votes)
        self.on_quorum(self.skip, self.quorum, self.move_on)
        # TODO: rule 2.

    def take_votes(self, turn: Turn, votes: Messages) -> None:
        # TODO: rule 1, in place of this decision.
        turn.decide(votes.content().value)
        self.move_on(turn, votes)

    def value_to_propose(self, turn: Turn) -> Value:
        return turn.input  # TODO: rule 3.

    def may_vote_for(self, turn: Turn, value: int) -> bool:
        return True  # TODO: rule 4.

    # The rest needs no change.

    def certified(self, turn: Turn, view: int) -> Value:
        """The value for which this party knows a quorum of votes in that view, or None."""
        value, voters = turn.view.of(self.vote, view).plurality()
        return value if voters >= self.quorum else None

    def is_skipped(self, turn: Turn, view: int) -> bool:
        """Whether this party knows a quorum of skips for that view."""
        return turn.heard(self.skip, view) >= self.quorum

    def has_ended(self, turn: Turn, view: int) -> bool:
        return self.is_skipped(turn, view) or self.certified(turn, view) is not None

    def start(self, turn: Turn) -> None:
        self.enter(turn, 0)
        self.try_to_vote(turn)

    def enter(self, turn: Turn, view: int) -> None:
        turn.enter_view(view)
        turn.set_timer(3 * turn.delta)
        if turn.party == turn.leader_of(view):
            turn.multicast(self.propose, self.value_to_propose(turn))

    def try_to_vote(self, turn: Turn) -> None:
        state = turn.memory(State)
        for value in turn.view.of(self.propose, turn.view_number).values():
            if state.last_voted < turn.view_number and self.may_vote_for(turn, value):
                state.last_voted = turn.view_number
                turn.multicast(self.vote, value)

    def on_timer(self, turn: Turn, timer: int) -> None:
        turn.memory(State).timed_out.add(turn.view_number)
        turn.multicast(self.skip)

    def move_on(self, turn: Turn, quorum: Messages) -> None:
        turn.multicast(self.forward, None, quorum, stamp=quorum.content().stamp)
        while self.has_ended(turn, turn.view_number):
            self.enter(turn, turn.view_number + 1)
        self.try_to_vote(turn)
