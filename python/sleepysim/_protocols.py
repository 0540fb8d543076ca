"""The classes from which a protocol or a strategy derives."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Optional

from ._core import Kind, Message, Messages, Move, Roster, RuleError, Settings, Setup, Turn

Value = Optional[int]
"""A non-negative integer, or None for bottom."""


def majority(total: int) -> int:
    """The least count that is more than half of `total`."""
    return total // 2 + 1


class _SharedByAllParties:
    """One object serves every party, so it must not change once it is built."""

    _is_built = False

    def __init__(self, setup: Setup) -> None:
        """Declares the kinds of message, and works out what all parties know from the start."""

    # A type checker that saw this would accept any attribute.
    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: object) -> None:
            if self._is_built:
                raise RuleError(
                    f"it set self.{name}, which all parties would share. "
                    "Keep a party's state in turn.memory(State)"
                )
            super().__setattr__(name, value)


class Protocol(_SharedByAllParties):
    """The base of a protocol that works in rounds. Register it with `@protocol`."""

    def step(self, turn: Turn) -> None:
        """The round's step, run by each party that is awake as the round starts."""
        raise RuleError(f"{type(self).__name__} has no step. Define step(self, turn)")

    def decide_late(self, turn: Turn) -> None:
        """Runs before each step of an undecided party. It may read only earlier rounds."""

    def on_wake(self, turn: Turn) -> None:
        """A party wakes inside a round."""
        self.decide_late(turn)

    def on_arrival(self, turn: Turn) -> None:
        """Messages reach an awake party inside a round. It may decide, but not send."""


class EventProtocol(_SharedByAllParties):
    """The base of a protocol that has rules and timers in place of rounds."""

    _rules: tuple[tuple[str, Kind, int, Callable[[Turn, Any], None]], ...] = ()

    def start(self, turn: Turn) -> None:
        """A party's first turn: at time 0 on its clock, or when it first wakes."""
        raise RuleError(f"{type(self).__name__} has no start. Define start(self, turn)")

    def on_timer(self, turn: Turn, timer: int) -> None:
        """A timer from `turn.set_timer` has run out."""

    def on_wake(self, turn: Turn) -> None:
        """A party has woken, and has gone through its backlog."""

    def on_message(self, kind: Kind, rule: Callable[[Turn, Message], None]) -> None:
        """In `__init__`: runs the rule once for each message of that kind that a party learns."""
        self._rules += (("message", kind, 0, rule),)

    def on_quorum(self, kind: Kind, size: int, rule: Callable[[Turn, Messages], None]) -> None:
        """Runs the rule when `size` parties have sent that kind for one value, in one view."""
        self._rules += (("quorum", kind, size, rule),)

    def on_mixed_quorum(
        self, kind: Kind, size: int, rule: Callable[[Turn, Messages], None]
    ) -> None:
        """The same whatever the values are, so once for each view."""
        self._rules += (("mixed", kind, size, rule),)


class Strategy:
    """The base of an adversary. Each execution gets an object of its own, which may keep state."""

    def __init__(self, settings: Settings) -> None:
        """Reads the keys that the scenario gives beside the strategy's name."""

    def plan(self, roster: Roster) -> None:
        """Runs before each round."""

    def act(self, move: Move) -> None:
        """Runs in each round, after the correct parties have sent."""

    def changes_after(self, round: int) -> bool:
        """Whether the awake set may still change. If not, the run ends once the awake are done."""
        return False
