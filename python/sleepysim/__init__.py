"""sleepysim from Python: write protocols and strategies, and run, sweep, search and calibrate.

    import sleepysim
    result = sleepysim.run({"protocol": "bb2", "network": {"platform": "world"}})
    print(result["latency"]["seconds"])

docs/guides/python.md goes on from here.
"""

from ._commands import Report, Result, Rows, calibrate, command, delta_check, run, search, sweep
from ._core import (
    Block,
    BlockTree,
    Fallback,
    InputError,
    Kind,
    Message,
    Messages,
    Move,
    Observation,
    Parties,
    Persona,
    Random,
    Rho,
    Roster,
    RuleError,
    Settings,
    Setup,
    Turn,
)
from ._protocols import EventProtocol, Protocol, Strategy, Value, majority
from ._registry import load, protocol, strategy

__all__ = [
    "Block",
    "BlockTree",
    "EventProtocol",
    "Fallback",
    "InputError",
    "Kind",
    "Message",
    "Messages",
    "Move",
    "Observation",
    "Parties",
    "Persona",
    "Protocol",
    "Random",
    "Report",
    "Result",
    "Rho",
    "Roster",
    "Rows",
    "RuleError",
    "Settings",
    "Setup",
    "Strategy",
    "Turn",
    "Value",
    "calibrate",
    "command",
    "delta_check",
    "load",
    "majority",
    "protocol",
    "run",
    "search",
    "strategy",
    "sweep",
]
