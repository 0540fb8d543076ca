"""What a student's mistakes look like."""

import json
import signal
import subprocess

import pytest


def test_an_exception_shows_the_line_and_the_execution(program, mine):
    words = mine("turn.decide(1)\n1 / (turn.party - 2)")
    ran = program("run", *words)
    told = " ".join(ran.stdout.split())
    assert ran.returncode == 1
    assert "at party 2 in round 0: mine.py:11, in step: ZeroDivisionError" in told
    assert "--load mine.py" in told.split("Replay:")[1]
    found = json.loads(program("search", *words, "--json").stdout)
    assert "mine.py:11" in found["witness"]["violation"]


@pytest.mark.parametrize(
    "step, told",
    [
        ("self.count = 1", "turn.memory"),
        ("turn.multicast(self.note, -3)", "negative"),
        ("turn.multicast(self.note, 'a')", "expected a value"),
        ("turn.multicast(self.note, 2**70)", "OverflowError"),
        ("turn.multicast(self.note)", "does not hold bottom"),
        ("turn.multicast('note', 1)", "TypeError"),
        ("turn.send([9], self.note, 1)", "does not exist"),
        ("turn.send([-1], self.note, 1)", "a party's number"),
        ("turn.view.content()", "empty set"),
        ("turn.make_block(Block())", "declare_chain"),
        ("raise SystemExit(0)", "SystemExit"),
        ("self.step(turn)", "RecursionError"),
        ("state = turn.memory(State); state.seen = state.seen or turn; state.seen.party", "after"),
    ],
)
def test_a_wrong_call_is_the_protocols_fault(program, mine, step, told):
    ran = program("run", *mine(step), "--json")
    assert ran.returncode == 1, ran.stderr
    story = json.loads(ran.stdout)["violations"]["termination"]
    assert "mine.py:10" in story and told in story


@pytest.mark.parametrize("place", ["self.shared", "KEPT"])
def test_shared_state_is_refused(program, mine, place):
    ran = program("run", *mine(f"{place}.append(turn.input)\nturn.decide({place}[0])\nturn.halt()"))
    assert ran.returncode == 2
    assert "shares state" in ran.stderr


@pytest.mark.parametrize(
    "more, told",
    [
        ("def broken(:", "mine.py:11: SyntaxError"),
        ("import no_such_module", "mine.py:11: ModuleNotFoundError"),
        ("protocol('other', problem='broadcst')(Mine)", "'broadcast'"),
        ("protocol('other', resilience='3/2')(Mine)", "mine.py:11"),
        ("protocol('MINE')(Mine)", "already"),
        ("protocol('bb2')(Mine)", "is taken"),
        ("protocol(Mine)", "needs a name"),
    ],
)
def test_a_file_that_cannot_load_is_bad_input(program, mine, more, told):
    ran = program("run", *mine("pass", more))
    assert ran.returncode == 2
    assert told in ran.stderr and "Traceback" not in ran.stderr


def test_a_missing_or_idle_file_is_bad_input(program, tmp_path):
    assert "no such file" in program("list", "--load", "none.py").stderr
    (tmp_path / "idle.py").write_text("x = 1\n")
    assert "registers no protocol" in program("list", "--load", "idle.py").stderr


def test_a_strategy_that_forges_is_told_its_line(program, mine):
    forger = """
        @strategy("forger")
        class Forger(Strategy):
            def act(self, move): move.sign(0, move.kinds["note"], 1)
    """
    ran = program("run", *mine("pass", forger), "--set", "adversary.strategy=forger")
    assert ran.returncode == 2
    assert "mine.py:14, in act: forgery" in ran.stderr


def test_a_bad_option_is_the_scenarios_fault(program, examples):
    words = ["--load", examples / "race.py", "--protocol", "race-python"]
    ran = program("run", *words, "--set", "options.kappa=many")
    assert ran.returncode == 2
    assert ran.stderr.startswith("error: --set options.kappa")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-8-sig", "cp1252"])
def test_a_file_from_windows_loads(program, mine, tmp_path, encoding):
    words = mine("turn.decide(1)  # déjà\nturn.halt()\nprint('noise')")
    file = tmp_path / "mine.py"
    file.write_bytes(file.read_text().replace("\n", "\r\n").encode(encoding))
    assert json.loads(program("run", *words, "--json").stdout)["deciders"] == 4


def test_a_scenario_loads_no_code(program, tmp_path):
    for name in ("mine.py", "json.py", "sleepysim.py"):
        (tmp_path / name).write_text("open('ran', 'w')\n")
    for text in ("protocol: mine.py", "protocol: mine", "{protocol: bb2, load: mine.py}"):
        (tmp_path / "scenario.yaml").write_text(text)
        assert program("run", "scenario.yaml").returncode == 2
    assert not (tmp_path / "ran").exists()


def test_a_loop_without_end_is_interrupted_and_shown(build, mine, tmp_path):
    words = mine("print('looping')\nwhile True: pass")
    running = subprocess.Popen(
        [build / "sleepysim", "run", *words], cwd=tmp_path, stderr=subprocess.PIPE, text=True
    )
    assert running.stderr.readline() == "looping\n"
    running.send_signal(signal.SIGINT)
    assert '"mine.py", line 1' in running.communicate(timeout=60)[1]
    assert running.returncode == -signal.SIGINT
