"""The engine's classes. The compiled module takes its docstrings from this file."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, Optional, TypeVar, Union

_State = TypeVar("_State")
_Value = Optional[int]
_Group = Union[int, Iterable[int]]
_Some = Union[Messages, Message, Iterable[Message], None]

class InputError(Exception):
    """A scenario, an option or a file is wrong. The message says where, and what to do."""

class RuleError(Exception):
    """A call that the model does not allow, such as signing for a correct party."""

class Rho:
    """The bound on the corrupt share of the awake parties. Every comparison is exact."""
    def __init__(self, text: str) -> None:
        """Reads "0.4", "2/5", "40%", "1-1/phi", "1-1/sqrt(2)" or "1/psi^3"."""
    def bounds(self, corrupt: int, awake: int) -> bool:
        """Whether corrupt < rho * awake, where `awake` counts the corrupt parties too."""
    def most_corrupt(self, total: int) -> int:
        """The largest integer below rho * total: f in the static protocols."""
    def quorum(self, total: int) -> int:
        """The least count above (1 - rho) * total."""
    def more_than_share(self, total: int) -> int:
        """The least count above rho * total."""
    def __float__(self) -> float: ...
    def __lt__(self, other: Rho) -> bool: ...
    def __le__(self, other: Rho) -> bool: ...

class Random:
    """A seeded stream of numbers. Use it in place of `random`, so that runs repeat."""
    def below(self, bound: int) -> int:
        """Uniform from 0 to `bound` - 1."""
    def unit(self) -> float:
        """Uniform in [0, 1)."""
    def chance(self, probability: float) -> bool:
        """True with that probability."""
    def shuffled(self, items: Iterable[_State]) -> list[_State]:
        """The items in a uniformly random order."""

class Kind:
    """A kind of message, from `Setup.declare`."""

class Parties:
    """A fixed set of parties. `frozenset(parties)` is a copy that lasts through a long chain."""
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[int]: ...
    def __contains__(self, party: int) -> bool: ...
    def __or__(self, other: _Group) -> Parties: ...
    def __and__(self, other: _Group) -> Parties: ...
    def __sub__(self, other: _Group) -> Parties: ...
    def __le__(self, other: _Group) -> bool: ...
    def __ge__(self, other: _Group) -> bool: ...

class Block:
    """A block, and so the chain that ends in it. A message names it by taking it as its value."""
    def __init__(self) -> None:
        """The genesis block, with which every chain starts."""
    @property
    def value(self) -> int:
        """What a message that names this block has as its value."""
    @property
    def slot(self) -> int:
        """The slot, or the view, that it was made for. These count from 0, and genesis has -1."""
    @property
    def height(self) -> int:
        """How many blocks its chain has after genesis."""
    @property
    def proposer(self) -> int:
        """The party that made it; -1 for genesis."""
    @property
    def payload(self) -> _Value:
        """Its proposer's input."""
    @property
    def parent(self) -> Block:
        """The block before it. That of genesis is genesis."""
    def ancestor(self, height: int) -> Block:
        """The block of its chain at that height: genesis below 1, and itself from its own on."""
    def up_to_slot(self, slot: int) -> Block:
        """The last block of its chain whose slot is at most that."""
    def extends(self, other: Block) -> bool:
        """Whether `other` is in its chain, as itself is."""

class Message:
    """What one party has signed."""
    @property
    def signer(self) -> int:
        """The party that signed it."""
    @property
    def kind(self) -> Kind:
        """The kind that it was sent as."""
    @property
    def value(self) -> _Value:
        """Its value. None stands for bottom."""
    @property
    def block(self) -> Block:
        """The block that it names. Its kind must have `names_block`; bottom gives genesis."""
    @property
    def carried(self) -> Messages:
        """The messages directly inside."""
    @property
    def weight(self) -> int:
        """How many parties signed the messages directly inside."""
    @property
    def stamp(self) -> int:
        """The round, or the view, that it is for."""
    @property
    def number(self) -> int:
        """The integer that its kind declares with `max_number`; else 0."""
    @property
    def sets(self) -> tuple[Parties, Parties]:
        """The sets of parties that its kind declares, in their order."""
    @property
    def valid(self) -> bool:
        """False if it, or anything in it, is malformed. A view holds valid messages only."""
    @property
    def ticket(self) -> int:
        """Its signer's random ticket for the round that it is for. The least is the best."""

class Messages:
    """A fixed set of messages. Each answer is worked out once for all parties that ask."""
    def __init__(self, messages: _Some = None) -> None:
        """The set of those messages."""
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Message]: ...
    def __contains__(self, message: Message) -> bool: ...
    def __or__(self, other: _Some) -> Messages: ...
    def __and__(self, other: _Some) -> Messages: ...
    def __sub__(self, other: _Some) -> Messages: ...
    def of(self, kind: Kind, stamp: Optional[int] = None) -> Messages:
        """The messages of that kind and, if given, for that round or view."""
    def with_value(self, value: Union[_Value, Block]) -> Messages:
        """The messages for that value, which may be None."""
    def signed_by(self, signers: _Group) -> Messages:
        """The messages that this party, or those parties, signed."""
    def not_signed_by(self, signers: _Group) -> Messages:
        """The messages that the other parties signed."""
    def where(self, keep: Callable[[Message], object]) -> Messages:
        """Those whose content passes. It asks once for each content, so ignore the signer."""
    def count(self) -> int:
        """The number of distinct signers, which is what a threshold counts."""
    def signers(self) -> Parties:
        """The parties that signed these messages."""
    def equivocators(self) -> Parties:
        """The signers of two different values, None among them."""
    def values(self) -> list[int]:
        """The values here, None left out, smallest first."""
    def conflicting(self) -> bool:
        """Whether two values other than None are here."""
    def smallest_value(self) -> _Value:
        """The smallest value; None if there is no other."""
    def plurality(self) -> tuple[_Value, int]:
        """The value with the most signers, and their number. Ties go to the smaller value."""
    def heaviest(self) -> tuple[_Value, int]:
        """The value of the message that carries the most signers, and their number."""
    def best_ticket(self) -> Optional[Message]:
        """The message with the best ticket; None for the empty set."""
    def carried(self) -> Messages:
        """Everything directly inside these messages."""
    def carried_by_majority(self) -> Messages:
        """The messages that more than half of the signers here carry."""
    def origins_carried_by_majority(self) -> Parties:
        """The parties of which more than half of the signers here carry some message."""
    def groups(self) -> list[Messages]:
        """These messages split by content, so that within a group only the signer differs."""
    def content(self) -> Message:
        """One message of a group or a quorum, from which to read what they say."""

class BlockTree:
    """The questions of fork choice. All parties know the blocks whose messages are forgotten."""
    def longest(self, known: Messages) -> Block:
        """The highest known block. A tie goes to the adversary's, and then to the best ticket."""
    def ghost(self, votes: Messages, known: Messages) -> Block:
        """From genesis, follows the most voters, and then takes the latest known descendant."""
    def supported(self, votes: Messages, needed: int) -> Block:
        """The same walk, which stops before a child with fewer than `needed` voters."""
    def extending(self, votes: Messages, block: Block) -> Messages:
        """The votes for that block or a descendant."""
    def latest(self, votes: Messages, first: int, last: int) -> Messages:
        """Each party's latest vote stamped `first` to `last`, but for equivocators'."""

class Setup:
    """What all parties know before round 0. It lasts only as long as `__init__`."""
    @property
    def parties(self) -> int:
        """The number of parties, asleep or awake. Their ids run from 0."""
    @property
    def leader(self) -> int:
        """The party whose input a broadcast delivers."""
    @property
    def rho(self) -> Rho:
        """The scenario's bound on the corrupt share, from which thresholds are worked out."""
    @property
    def reading(self) -> Literal["intended", "literal"]:
        """The reading that the scenario asks for."""
    def declare(
        self,
        name: str,
        *,
        rounds: Sequence[int] = (),
        period: int = 0,
        signer: Literal["anyone", "leader", "rotating_leader"] = "anyone",
        holds: Literal["value", "nothing", "value_or_bottom"] = "value",
        carries: Sequence[str] = (),
        certificate: bool = False,
        max_number: int = 0,
        sets: Sequence[str] = (),
        ticket: bool = False,
        valid: Optional[Callable[[Message], object]] = None,
        per_view: bool = False,
        proposes: bool = False,
        names_block: bool = False,
        chance: float = 1,
        keeps_latest: bool = False,
    ) -> Kind:
        """Adds a kind of message. The keywords are the fields of the C++ `KindSpec`."""
    def declare_chain(
        self,
        proposal: Kind,
        *,
        rounds_per_slot: int = 0,
        reorg_resilient: bool = False,
        joining: int = 0,
        latency: Optional[int] = None,
        good_leaders: int = 1,
    ) -> None:
        """Says that the protocol makes blocks, and which kind announces them."""
    def add_property(
        self,
        name: str,
        check: Callable[[Observation], Optional[str]],
        *,
        when: Literal["always", "at_end"] = "always",
        is_assumption: bool = False,
    ) -> None:
        """Has every run call `check`, which returns a sentence on what went wrong, or None."""
    def integer_option(self, name: str, least: int, most: int) -> int:
        """One of the protocol's `options`, as the scenario sets it: a whole number."""
    def chance_option(self, name: str) -> float:
        """An option that is a chance above 0."""
    def flag_option(self, name: str) -> bool:
        """An option that is true or false."""
    def quorum_option(self, name: str) -> int:
        """An option that is a count, a share such as "67%", or a sum such as "n-f"."""
    def parties_option(self, name: str) -> list[int]:
        """An option that is a list of parties."""
    def rotate_leaders(self, leaders: Sequence[int]) -> None:
        """Has these parties lead the views or slots in turn."""
    def claim_liveness(self, rounds: int, per_corrupt: int = 0) -> None:
        """Promises progress within that many rounds of GST, and more for each corrupt party."""

class Turn:
    """One party's chance to act. It signs for that party alone, and lasts for one call."""
    @property
    def party(self) -> int:
        """The party that acts."""
    @property
    def is_leader(self) -> bool:
        """Whether this party is the scenario's leader."""
    @property
    def round(self) -> int:
        """The current round."""
    @property
    def input(self) -> _Value:
        """This party's input."""
    @property
    def view(self) -> Messages:
        """Every valid message that this party knows."""
    @property
    def has_decided(self) -> bool:
        """Whether this party has decided, in this turn or an earlier one."""
    @property
    def now(self) -> int:
        """The current instant on this party's clock: ticks, or nanoseconds on a platform."""
    @property
    def delta(self) -> int:
        """The length of a round, in the same unit."""
    @property
    def view_number(self) -> int:
        """The number of the view that this party is in. It starts in view 0."""
    @property
    def coin(self) -> Random:
        """This party's private coin, which the scenario's seed fixes."""
    @property
    def blocks(self) -> BlockTree:
        """In a chain, the questions of fork choice."""
    @property
    def confirmed(self) -> Block:
        """The end of this party's log."""
    def multicast(
        self,
        kind: Kind,
        value: Union[_Value, Block] = None,
        carried: _Some = None,
        *,
        number: int = 0,
        sets: Sequence[_Group] = (),
        stamp: Optional[int] = None,
    ) -> None:
        """Signs a message and sends it to every party, this one included."""
    def send(
        self,
        to: _Group,
        kind: Kind,
        value: Union[_Value, Block] = None,
        carried: _Some = None,
        *,
        number: int = 0,
        sets: Sequence[_Group] = (),
        stamp: Optional[int] = None,
    ) -> None:
        """Signs a message and sends it to one party, or to several."""
    def decide(self, value: _Value) -> None:
        """Outputs a value. The first decision is final."""
    def decide_graded(self, value: _Value, grade: int) -> None:
        """Outputs a value with a grade."""
    def halt(self) -> None:
        """Makes this turn the party's last."""
    def enough(self, what: str, have: int, of: int, needed: int) -> bool:
        """Returns `have >= needed`, and notes the test for reports and the search."""
    def unless(self, what: str, obstacle: bool) -> bool:
        """Returns `not obstacle`, and notes it in the same way."""
    def memory(self, state: type[_State]) -> _State:
        """This party's own object of that class, which `state()` makes at first."""
    def heard(self, kind: Kind, stamp: int = 0, value: Union[_Value, Block] = ...) -> int:
        """How many parties are known to have sent that kind with that stamp, and that value."""
    def arrivals(self, kind: Kind) -> list[tuple[Message, int]]:
        """In a round protocol: the messages that came directly, in order, with their times."""
    def set_timer(self, delay: int, timer: int = 0) -> None:
        """Has `on_timer` called after `delay`. A timer that is running starts anew."""
    def cancel_timer(self, timer: int = 0) -> None:
        """Stops a timer, if it is running."""
    def enter_view(self, number: int) -> None:
        """Moves this party on to that view."""
    def leader_of(self, number: int) -> int:
        """The leader of a view, or of a slot."""
    def is_eligible(self, kind: Kind) -> bool:
        """Whether this party may sign that kind now: it leads if it must, and wins any lottery."""
    def forget_before(self, stamp: int) -> None:
        """Says that this party needs no message with an earlier stamp, so a chain may free them."""
    def make_block(self, parent: Block) -> Block:
        """Makes this party's block for the current slot."""
    def prefer(self, head: Block) -> None:
        """Says which chain this party now builds on or votes for."""
    def confirm(self, block: Block) -> None:
        """Outputs that block's chain as this party's log."""

class Fallback:
    """The agreement that takes over from a fast path. It decides for a party, and halts it."""
    def __init__(self, setup: Setup, start: int) -> None:
        """Sets it up to begin in round `start`."""
    def run(self, turn: Turn, input: Callable[[], _Value]) -> None:
        """Call it in every step. `input` returns the value to enter with, in round `start`."""

class Observation:
    """Everything that has happened so far. The adversary, and a property, see it all."""
    @property
    def round(self) -> int:
        """The current round."""
    @property
    def delta(self) -> int:
        """The length of a round."""
    @property
    def parties(self) -> int:
        """The number of parties."""
    @property
    def leader(self) -> int:
        """The party whose input a broadcast delivers."""
    @property
    def rho(self) -> Rho:
        """The bound on the corrupt share."""
    @property
    def protocol(self) -> str:
        """The name of the protocol under attack."""
    @property
    def kinds(self) -> dict[str, Kind]:
        """Every declared kind, the fallback's included, by name."""
    @property
    def fallback_start(self) -> Optional[int]:
        """The round in which the fallback begins, if there is one."""
    @property
    def keys(self) -> Literal["kept", "evolving"]:
        """The scenario's `adversary.keys`."""
    @property
    def gst(self) -> Optional[int]:
        """The scenario's `network.gst`."""
    @property
    def corrupt(self) -> frozenset[int]:
        """The parties that are corrupt by now."""
    @property
    def correct(self) -> frozenset[int]:
        """All the others."""
    @property
    def sent(self) -> Messages:
        """Every valid message sent so far, by anyone to anyone, with all that it carries."""
    @property
    def latest_view(self) -> int:
        """The highest view that a correct party has entered."""
    @property
    def blocks(self) -> BlockTree:
        """In a chain, the questions of fork choice."""
    def is_due(self, kind: Kind) -> bool:
        """Whether correct parties send that kind in this round."""
    def awake(self, round: int) -> frozenset[int]:
        """The parties correct and awake at the first instant of a round that has begun."""
    def corrupt_from(self, party: int) -> Optional[int]:
        """The first round at whose start the party is corrupt; None for a correct one."""
    def input(self, party: int) -> _Value:
        """The party's input."""
    def has_decided(self, party: int) -> bool:
        """Whether the party has decided while it was correct."""
    def decision(self, party: int) -> _Value:
        """What it decided. None stands for bottom, and for no decision: see `has_decided`."""
    def grade(self, party: int) -> int:
        """The grade of its decision; 0 if it has none."""
    def halted(self, party: int) -> bool:
        """Whether the party has halted while it was correct."""
    def leader_of(self, number: int) -> int:
        """The leader of a view, or of a slot."""
    def is_eligible(self, party: int, kind: Kind, stamp: int) -> bool:
        """Whether the party may sign that kind with that stamp."""
    def preferred(self, party: int) -> Block:
        """The chain that a correct party last preferred."""
    def confirmed(self, party: int) -> Block:
        """The end of a correct party's log."""

class Roster(Observation):
    """Before a round: who is corrupt and who is awake in it."""
    @property
    def planned(self) -> frozenset[int]:
        """The parties that are to be awake, so far."""
    def corrupt_parties(self, parties: _Group) -> None:
        """Corrupts parties from the start of this round on."""
    def set_awake(self, parties: _Group) -> None:
        """Only these correct parties are awake as this round starts."""
    def wake_at(self, offset: int, parties: _Group) -> None:
        """Wakes parties that long after the round's start."""
    def sleep_at(self, offset: int, parties: _Group) -> None:
        """Puts parties to sleep for the rest of the round."""
    def order_backlog(
        self, order: Literal["oldest_first", "newest_first", "random"], first: _Group = ()
    ) -> None:
        """The order in which those that wake in this round see what came while they slept."""

class Persona:
    """Corrupt parties that each run the correct code, on a view that the adversary doctors."""

class Move(Observation):
    """After the correct parties have sent in a round: what the corrupt ones do."""
    def corrupt_parties(self, parties: _Group) -> None:
        """Corrupts parties at once. What they have just sent is still delivered."""
    def within_bound(self, parties: _Group) -> bool:
        """Whether the bound would hold for the rest of this round with these corrupt too."""
    def may_sign(
        self,
        signer: int,
        kind: Kind,
        value: Union[_Value, Block] = None,
        carried: _Some = None,
        *,
        number: int = 0,
        sets: Sequence[_Group] = (),
        stamp: Optional[int] = None,
    ) -> bool:
        """Whether `sign` would accept this: the signer is corrupt, and has a key for it."""
    def sign(
        self,
        signer: int,
        kind: Kind,
        value: Union[_Value, Block] = None,
        carried: _Some = None,
        *,
        number: int = 0,
        sets: Sequence[_Group] = (),
        stamp: Optional[int] = None,
    ) -> Message:
        """Makes a corrupt party's message without sending it."""
    def send(self, messages: _Some, to: _Group, delay: Optional[int] = None) -> None:
        """Sends messages that corrupt parties signed."""
    def delay(
        self,
        senders: _Group,
        to: _Group,
        ticks: Optional[int],
        *,
        kind: Optional[Kind] = None,
        view: Optional[int] = None,
    ) -> None:
        """Sets the delay of this round's correct messages. None is as long as the model allows."""
    def create_persona(self, parties: _Group, input: Optional[int] = None) -> Persona:
        """Each party starts from the state in which it was corrupted, with that input if given."""
    def add_to(self, persona: Persona, parties: _Group) -> None:
        """Adds corrupt parties to a persona. Its members are passed over."""
    def run(self, persona: Persona) -> Messages:
        """Runs the persona for this round, and returns what it would send."""
    def play(self, persona: Persona, to: _Group) -> Messages:
        """Runs it, and sends what it says to those parties, all through the round."""
    def ignore(self, persona: Persona, senders: _Group) -> None:
        """The persona drops this round's messages from those senders."""
    def tell(self, persona: Persona, messages: _Some) -> None:
        """The persona, and nobody else, comes to know these."""
    def next_view(self, party: int) -> Messages:
        """What a party will know in the next round if nothing more is sent and nothing is late."""
    def would_decide(self, party: int, extra: _Some = None) -> tuple[bool, _Value]:
        """Whether a correct party would decide in the next round if it also got these, and what."""
    def make_block(self, proposer: int, parent: Block, slot: int, payload: int = 0) -> Block:
        """Makes a corrupt party's block, for a slot in which it may propose."""

class Settings:
    """The keys given beside a strategy's name in a scenario. It lasts as long as `__init__`."""
    def integer(self, key: str, default: int, least: int, most: int) -> int:
        """A whole number from `least` to `most`."""
    def share(self, key: str, default: float) -> float:
        """A share, written as 30% or 0.3."""
    def random(self) -> Random:
        """The scenario's seeded stream for this strategy."""

def protocol_entry(implementation: type, claims: Mapping[str, Any]) -> Callable[[], None]:
    """Checks the claims, and returns the call that registers the protocol."""

def strategy_entry(implementation: type, claims: Mapping[str, Any]) -> Callable[[], None]:
    """The same for a strategy."""

def read_text(path: str) -> str:
    """A user's file, in whatever encoding it is."""

def main(words: Sequence[str], load: Callable[[str], None], again: Sequence[str]) -> int:
    """Runs a command line, with `load` for each --load. `again` is what starts another."""
