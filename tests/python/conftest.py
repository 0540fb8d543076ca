import subprocess
import textwrap
from pathlib import Path

import pytest

import sleepysim

BUILD = Path(sleepysim.__file__).resolve().parents[2]


@pytest.fixture
def build():
    return BUILD


@pytest.fixture
def examples():
    return Path(__file__).resolve().parents[2] / "docs/examples"


@pytest.fixture
def program(tmp_path):
    """Runs the C++ program in a fresh folder, with nothing that would lead it to the package."""

    def run(*words):
        return subprocess.run(
            [BUILD / "sleepysim", *map(str, words)],
            cwd=tmp_path,
            env={"PATH": ""},
            capture_output=True,
            text=True,
            timeout=120,
        )

    return run


@pytest.fixture
def mine(tmp_path):
    """Writes mine.py, whose protocol `mine` has that step. The step's first line is line 10."""

    def write(step, more=""):
        (tmp_path / "mine.py").write_text(
            "from sleepysim import *\n"
            "KEPT = []\n"
            "class State: seen = None\n"
            '@protocol("mine", latency=1)\n'
            "class Mine(Protocol):\n"
            "    def __init__(self, setup):\n"
            '        self.note = setup.declare("note", rounds=[0])\n'
            "        self.shared = []\n"
            "    def step(self, turn):\n"
            + textwrap.indent(textwrap.dedent(step).strip(), " " * 8)
            + "\n"
            + textwrap.dedent(more)
        )
        return ["--load", "mine.py", "--protocol", "mine", "--parties", "4"]

    return write
