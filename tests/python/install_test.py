"""Each way to install the package, used from outside the checkout with no compiler on the path."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

PATH = os.environ["PATH"]


@pytest.fixture
def call(tmp_path):
    def run(*words, **environment):
        environment = {"PATH": "", **environment}
        done = subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def try_a_new_project(call, program):
    call(program, "new", "mine", "--python")
    mine = ["--load", "mine/protocol.py", "--protocol", "mine", "--json"]
    assert json.loads(call(program, "run", *mine))["latency"]["rounds"] > 0
    for command in (["search", "--executions", "500"], ["delta-check", "--deltas", "2"]):
        assert json.loads(call(program, *command, *mine))["verdict"] == "holds"


def files_of_an_import(call, python, **environment):
    maps = "import sleepysim; print(sleepysim.__file__, *open('/proc/self/maps'))"
    if not Path("/proc/self/maps").exists():
        maps = "import sleepysim; print(sleepysim.__file__)"
    return call(python, "-c", maps, **environment)


def test_pip(call, build, examples):
    call(sys.executable, "-m", "venv", "env", PATH=PATH)
    checkout = examples.parents[1]
    call("env/bin/pip", "install", "--no-index", checkout, PATH=PATH, SLEEPYSIM_BUILD=str(build))
    try_a_new_project(call, "env/bin/sleepysim")
    assert str(build) not in files_of_an_import(call, "env/bin/python")


def test_a_prefix_that_is_moved(call, build, tmp_path):
    told = call("cmake", "--install", build, "--prefix", tmp_path / "first", PATH=PATH)
    assert "to PYTHONPATH" in told
    (tmp_path / "first").rename(tmp_path / "a prefix")
    try_a_new_project(call, "a prefix/bin/sleepysim")
    packages = str(tmp_path / "a prefix/lib/python3/dist-packages")
    assert str(build) not in files_of_an_import(call, sys.executable, PYTHONPATH=packages)


def test_a_prefix_that_python_searches(call, build, tmp_path):
    home = str(tmp_path)
    call("cmake", "--install", build, "--prefix", tmp_path / ".local", PATH=PATH, HOME=home)
    if sys.prefix != sys.base_prefix:
        pytest.skip("a virtual environment does not look in ~/.local")
    assert home in files_of_an_import(call, sys.executable, HOME=home)


def test_the_guides_script(call, build, examples, tmp_path):
    guide = (examples / "../guides/python.md").read_text()
    (script,) = re.findall(r"```python\n(.*?)```", guide, re.DOTALL)
    assert "bb3" in call(sys.executable, "-c", script, PYTHONPATH=str(build / "python"))
    assert "agreement" in (tmp_path / "attack.html").read_text()
