"""A two-round broadcast for rho up to 1/4: the leader proposes, all vote, and a quorum decides.

Why it is safe: a value with more than 3/4 of the votes that one party knows is the plurality for
every party. So all enter the fallback with that value, and the fallback decides it too.
"""

from sleepysim import Fallback, Move, Protocol, Settings, Setup, Strategy, Turn, protocol, strategy


@protocol(
    "PROJECT-NAME",
    summary="The leader proposes, all vote, and a quorum decides",
    problem="broadcast",
    participation="dynamic",
    resilience="1/4",
    latency=2,
)
class QuorumBroadcast(Protocol):
    def __init__(self, setup: Setup) -> None:
        self.rho = setup.rho
        self.propose = setup.declare("propose", rounds=[0], signer="leader")
        self.vote = setup.declare("vote", rounds=[1], holds="value_or_bottom")
        self.fallback = Fallback(setup, 2)

    def step(self, turn: Turn) -> None:
        if turn.round == 0 and turn.is_leader:
            turn.multicast(self.propose, turn.input)
        if turn.round == 1:
            turn.multicast(self.vote, turn.view.of(self.propose).smallest_value())
        self.fallback.run(turn, lambda: turn.view.of(self.vote).plurality()[0])

    # Runs before each step of an undecided party, so one that slept through round 2 decides too.
    def decide_late(self, turn: Turn) -> None:
        if turn.round < 2:
            return
        votes = turn.view.of(self.vote)
        value, voters = votes.plurality()
        if turn.enough("votes", voters, votes.count(), self.rho.quorum(votes.count())):
            turn.decide(value)


@strategy(
    "PROJECT-NAME-attack",
    summary="Shows input 1 to a `share` of the parties, and 0 to the rest",
)
class TwoFaced(Strategy):
    def __init__(self, settings: Settings) -> None:
        self.share = settings.share("share", 0.5)

    # Runs in each round after the correct parties have sent.
    def act(self, move: Move) -> None:
        if move.round == 0:
            self.one = move.create_persona(move.corrupt, 1)
            self.zero = move.create_persona(move.corrupt, 0)
        # Parties that are corrupted during the run join both.
        move.add_to(self.one, move.corrupt)
        move.add_to(self.zero, move.corrupt)
        some = int(self.share * move.parties)
        move.send(move.run(self.one), range(some))
        move.send(move.run(self.zero), range(some, move.parties))
