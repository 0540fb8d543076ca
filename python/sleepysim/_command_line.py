"""The command line, in a process whose main program is Python."""

import faulthandler
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from . import _core, _registry


def _load_and_register(path: str) -> None:
    _registry.load(path)
    _registry.register_all()


def run_words(program: str, words: Sequence[str]) -> int:
    """Runs one command, and returns its exit status. It takes over the process's signals."""
    # Ctrl-C must work while the engine runs, and shows where a loop without end is.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # So do the grader's limits on time.
    for ending in (signal.SIGINT, signal.SIGXCPU, signal.SIGALRM):
        faulthandler.register(ending, all_threads=False, chain=True)
    # What a protocol prints stays out of the result.
    sys.stdout = sys.stderr
    sys.dont_write_bytecode = True
    again = [sys.executable, str(Path(__file__).with_name("_launch.py")), program]
    return _core.main([program, *words], _load_and_register, again)


def main() -> None:
    """The `sleepysim` that pip installs, and `python -m sleepysim`."""
    sys.exit(run_words("sleepysim", sys.argv[1:]))
