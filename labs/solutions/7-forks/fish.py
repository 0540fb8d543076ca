"""Goldfish, with leaders in turn: votes expire, views are merged, and wakers wait to join."""

from dataclasses import dataclass, field

from sleepysim import Block, Messages, Protocol, Setup, Turn, protocol

ROUNDS_PER_SLOT = 3


@dataclass
class State:
    """What one party remembers: its view as the last slot for which it was awake ended."""

    frozen: Messages = field(default_factory=Messages)
    frozen_in_slot: int = -1


@protocol(
    "fish",
    summary="Each slot's leader proposes a block, and all vote on the chain",
    problem="log",
    halts=False,
    options={"kappa": (3, "How many slots old a block must be to be confirmed")},
    relays=True,
)
class Fish(Protocol):
    def __init__(self, setup: Setup) -> None:
        self.kappa = setup.integer_option("kappa", 0, 1000)
        # The grader's attacks rely on these declarations, so leave them as they are.
        self.proposal = setup.declare(
            "proposal",
            rounds=[0],
            period=ROUNDS_PER_SLOT,
            signer="rotating_leader",
            carries=["vote"],
            proposes=True,
            names_block=True,
        )
        self.vote = setup.declare("vote", rounds=[1], period=ROUNDS_PER_SLOT, names_block=True)
        setup.declare_chain(self.proposal, rounds_per_slot=ROUNDS_PER_SLOT, reorg_resilient=True)

    def step(self, turn: Turn) -> None:
        slot, phase = divmod(turn.round, ROUNDS_PER_SLOT)
        if phase == 0 and turn.party == turn.leader_of(slot):
            self.send_proposal(turn, slot)
        if phase == 1 and turn.memory(State).frozen_in_slot == slot - 1:
            self.send_vote(turn, slot)
        if phase == 2:
            self.end_slot(turn, slot)

    def votes_that_count(self, turn: Turn, known: Messages, slot: int) -> Messages:
        """Those by which to choose a chain, once that slot's votes are in."""
        return turn.blocks.latest(known.of(self.vote, vote_round(slot)), 0, vote_round(slot))

    def head(self, turn: Turn, known: Messages, slot: int) -> Block:
        return turn.blocks.ghost(self.votes_that_count(turn, known, slot), known)

    def send_proposal(self, turn: Turn, slot: int) -> None:
        parent = self.head(turn, turn.view, slot - 1)
        votes = turn.view.of(self.vote, vote_round(slot - 1))
        turn.multicast(self.proposal, turn.make_block(parent), votes)

    def send_vote(self, turn: Turn, slot: int) -> None:
        proposals = turn.view.of(self.proposal, slot * ROUNDS_PER_SLOT)
        known = turn.memory(State).frozen | proposals | proposals.carried()
        choice = self.head(turn, known, slot - 1)
        turn.prefer(choice)  # This tells the checker of reorgs.
        turn.multicast(self.vote, choice)

    def end_slot(self, turn: Turn, slot: int) -> None:
        state = turn.memory(State)
        state.frozen = turn.view
        state.frozen_in_slot = slot
        turn.confirm(self.head(turn, turn.view, slot).up_to_slot(slot - self.kappa))


def vote_round(slot: int) -> int:
    """The round in which that slot's votes are sent, and with which they are stamped."""
    return slot * ROUNDS_PER_SLOT + 1
