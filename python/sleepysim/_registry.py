"""The protocols and strategies that Python code has defined, until a command needs them."""

import os
import sys
import types
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Literal, TypeVar, Union

from . import _core, _errors
from ._core import InputError, Rho, RuleError
from ._protocols import EventProtocol, Protocol, Strategy

_AnyProtocol = TypeVar("_AnyProtocol", bound=Union[type[Protocol], type[EventProtocol]])
_AnyStrategy = TypeVar("_AnyStrategy", bound=type[Strategy])

# By role and name. A later definition replaces an earlier one, as when a cell is run again.
_entries: dict[tuple[str, str], Callable[[], None]] = {}
# The names of the file that is being loaded, in which a repeat is a slip.
_names_by_file: list[set[tuple[str, str]]] = []


def protocol(
    name: str,
    *,
    summary: str = "",
    problem: Literal[
        "broadcast", "agreement", "reliable_broadcast", "graded_agreement", "log"
    ] = "agreement",
    participation: Literal["static", "unknown", "stable", "dynamic"] = "dynamic",
    resilience: Union[str, Rho] = "1/2",
    latency: Union[int, Callable[[int, Rho], int]] = 0,
    latency_covers_sleepers: bool = True,
    corruption: Literal["static", "evolving_keys", "kept_keys"] = "static",
    synchrony: Literal["synchronous", "partially_synchronous", "asynchronous"] = "synchronous",
    halts: bool = True,
    options: Mapping[str, object] = types.MappingProxyType({}),
    top_grade: int = 1,
    relays: bool = False,
    takes_bottom: bool = False,
    has_literal_reading: bool = False,
    provenance: str = "",
    unsafe: str = "",
) -> Callable[[_AnyProtocol], _AnyProtocol]:
    """Makes a protocol available to every command. The checkers hold it to these claims.

    The keywords are the fields of the C++ `ProtocolInfo`. `latency` may be a function of the
    number of parties and rho. `options` gives each option's default, or that and a summary.
    """
    claims = dict(locals())
    _check_name(name, "protocol")
    claims["resilience"] = resilience if isinstance(resilience, Rho) else Rho(str(resilience))
    claims["options"] = [_option(key, option) for key, option in options.items()]

    def register(implementation: _AnyProtocol) -> _AnyProtocol:
        if not issubclass(implementation, (Protocol, EventProtocol)):
            raise RuleError("this class is no protocol. Derive it from Protocol or EventProtocol")
        base = EventProtocol if issubclass(implementation, EventProtocol) else Protocol
        claims["event_driven"] = base is EventProtocol
        claims["inherited"] = [
            method
            for method in ("decide_late", "on_arrival", "on_wake")
            if getattr(implementation, method, None) is getattr(base, method, None)
        ]
        _add("protocol", name, _core.protocol_entry(implementation, claims))
        return implementation

    return register


def strategy(
    name: str,
    *,
    summary: str = "",
    needs_corrupt_leader: bool = False,
    adaptive: bool = False,
    needs_no_corrupt_party: bool = False,
    needs_chain: bool = False,
) -> Callable[[_AnyStrategy], _AnyStrategy]:
    """Makes a strategy available as `adversary.strategy`. See the C++ `StrategyInfo`."""
    claims = dict(locals())
    _check_name(name, "strategy")

    def register(implementation: _AnyStrategy) -> _AnyStrategy:
        if not issubclass(implementation, Strategy):
            raise RuleError("this class is no strategy. Derive it from Strategy")
        _add("strategy", name, _core.strategy_entry(implementation, claims))
        return implementation

    return register


def load(path: Union[str, "os.PathLike[str]"]) -> None:
    """Runs a Python file for its protocols and strategies, as `--load` does."""
    name = os.fspath(path)
    source = _core.read_text(name)
    module = types.ModuleType(f"_sleepysim_file_{len(sys.modules)}")
    module.__file__ = name
    sys.modules[module.__name__] = module
    # Last, so that a file such as random.py beside it hides nothing.
    sys.path.append(str(Path(name).resolve().parent))
    _names_by_file.append(set())
    try:
        exec(compile(source, name, "exec"), module.__dict__)
    except (Exception, SystemExit) as error:
        raise InputError(_errors.describe(error, name) + ".") from error
    finally:
        names = _names_by_file.pop()
    if not names:
        raise InputError(
            f"{name}: it registers no protocol or strategy. "
            'Put @protocol("NAME") or @strategy("NAME") above its class.'
        )


def register_all() -> None:
    """Hands the entries to the engine, which takes each name only once."""
    for role, name in list(_entries):
        try:
            _entries.pop((role, name))()
        except ValueError:
            raise InputError(f"the name of the {role} '{name}' is taken. Rename yours.") from None


def _check_name(name: object, role: str) -> None:
    if not isinstance(name, str) or not name:
        raise RuleError(f'a {role} needs a name. Write @{role}("NAME")')


def _add(role: str, name: str, entry: Callable[[], None]) -> None:
    key = (role, name.lower())
    if _names_by_file:
        if key in _names_by_file[-1]:
            raise RuleError(f"this file has a {role} named '{name}' already. Rename one")
        _names_by_file[-1].add(key)
    _entries[key] = entry


def _option(name: str, option: object) -> tuple[str, str, str]:
    default, summary = option if isinstance(option, tuple) else (option, "")
    return name, str(default).lower() if isinstance(default, bool) else str(default), summary
