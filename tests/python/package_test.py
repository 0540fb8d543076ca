"""`import sleepysim`, and the calls that a protocol or a strategy makes."""

import ast
import json
import sys
from dataclasses import dataclass, field
from pathlib import Path

import pandas
import pytest

import sleepysim
from sleepysim import Messages, Protocol, Strategy, protocol, strategy


def test_run_returns_what_json_prints(program, tmp_path):
    scenario = {"protocol": "bb2", "parties": 7, "adversary": {"corrupt": range(5, 7)}}
    result = sleepysim.run(scenario)
    flags = ["--protocol", "bb2", "--parties", 7, "--set", "adversary.corrupt=5-6"]
    assert result == json.loads(program("run", *flags, "--json").stdout)
    assert result.ok
    (tmp_path / "stored.json").write_text(json.dumps(result))
    assert sleepysim.run(tmp_path / "stored.json") == sleepysim.run(result) == result
    assert sleepysim.run(scenario, seed=3, set={"slots": 2})["chain"]["slots"] == 2


def test_a_dicts_files_are_found_from_the_current_folder(examples, monkeypatch):
    monkeypatch.chdir(examples)
    scenario = {"protocol": "bb2", "network": {"platform": "platforms/cities.csv"}}
    assert sleepysim.run(scenario)["latency"]["seconds"] > 0


def test_errors_and_warnings_are_pythons():
    with pytest.raises(sleepysim.InputError, match="^scenario:2: unknown protocol 'bb9'"):
        sleepysim.run({"protocol": "bb9"})
    with pytest.warns(UserWarning, match="jitter has no effect"):
        sleepysim.run({"protocol": "bb2", "network": {"jitter": "10%"}})


def test_a_sweeps_rows_go_into_pandas():
    grid = {"protocol": ["bb2", "bb3"], "parties": [4, 8]}
    rows = sleepysim.sweep({"protocol": "bb2", "network": {"platform": "europe"}, "sweep": grid})
    table = pandas.DataFrame(rows)
    assert table.groupby("protocol").latency_rounds.mean().to_dict() == {"bb2": 2, "bb3": 3}
    assert table.latency_seconds.dtype == float and table.bounded.dtype == bool
    assert rows.report().html.lower().startswith("<!doctype html")


def test_a_witness_replays_and_its_report_shows_inline():
    found = sleepysim.search({"protocol": "ba2"}, executions=50_000)
    replay = sleepysim.run(found["witness"]["scenario"])
    assert not found.ok and not replay.ok
    frame = replay.report()._repr_html_()
    assert frame.startswith("<iframe") and "<script" not in frame and "&lt;script" in frame
    assert sleepysim.calibrate({"protocol": "bb2", "parties": 5})["delta"]["seconds"] > 0


def test_a_protocol_is_defined_again_as_a_cell_is_run_again():
    for value in (4, 5):

        @protocol("cell", halts=False)
        class Cell(Protocol):
            def step(self, turn):
                turn.decide(value)

        assert sleepysim.run({"protocol": "cell"})["parties"][0]["decision"]["value"] == value


@dataclass
class Seen:
    rounds: list = field(default_factory=list)
    first: Messages = field(default_factory=Messages)


def test_a_copy_of_a_party_shares_none_of_its_memory():
    @protocol("counter", halts=False)
    class Counter(Protocol):
        def step(self, turn):
            rounds = turn.memory(Seen).rounds
            rounds.append(turn.round)
            if turn.round == 2:
                turn.decide(len(rounds))

    @strategy("curious", needs_no_corrupt_party=True)
    class Curious(Strategy):
        def act(self, move):
            assert move.would_decide(0) == ((True, 3) if move.round > 0 else (False, None))

    result = sleepysim.run({"protocol": "counter", "adversary": {"strategy": "curious"}})
    assert result["parties"][0]["decision"]["value"] == 3


def test_messages_may_be_kept_through_a_long_chain(examples):
    sleepysim.load(examples / "race.py")
    race = sys.modules[max(name for name in sys.modules if name.startswith("_sleepysim_file"))].Race

    @protocol("keeper", problem="log", options={"kappa": 0, "block_chance": 1})
    class Keeper(race):
        def step(self, turn):
            seen = turn.memory(Seen)
            seen.first = seen.first or turn.view
            assert all(message.block.slot == 0 for message in seen.first)
            super().step(turn)

    assert sleepysim.run({"protocol": "keeper", "parties": 3, "slots": 200}).ok


def test_sets_and_properties_read_as_pythons_do():
    @protocol("algebra", halts=False, latency=1)
    class Algebra(Protocol):
        def __init__(self, setup):
            self.note = setup.declare("note", rounds=[0], max_number=9, sets=["liked"])
            setup.add_property("quiet", lambda run: "Somebody spoke." if run.sent else None)

        def step(self, turn):
            if turn.round == 0:
                turn.multicast(self.note, turn.party % 2, number=7, sets=[{1, 2}])
            notes = turn.view.signed_by(range(4))
            if len(notes) == 4:
                assert notes.with_value(1).signers() == {1, 3} and 3 in notes.signers()
                assert notes.signers() - [0] >= {1, 2} and list(notes.signers()) == [0, 1, 2, 3]
                assert notes - notes.signed_by(0) == notes.not_signed_by({0})
                assert notes.where(lambda note: note.value).count() == 2
                assert [(note.number, note.sets[0]) for note in notes][0] == (7, {1, 2})
                assert notes.plurality() == (0, 2) and turn.heard(self.note, 0, None) == 0
                assert sorted(turn.coin.shuffled("abc")) == ["a", "b", "c"]
                turn.decide(turn.input)

    result = sleepysim.run({"protocol": "algebra", "parties": 4})
    assert result["violations"] == {"quiet": "Somebody spoke."}


def test_the_stub_names_only_what_the_module_has():
    stub = ast.parse(Path(sleepysim.__file__).with_name("_core.pyi").read_text())
    classes = [node for node in stub.body if isinstance(node, ast.ClassDef)]
    assert len(classes) > 10
    for node in classes:
        bound = getattr(sleepysim._core, node.name)
        assert bound.__doc__
        for method in (each.name for each in node.body if isinstance(each, ast.FunctionDef)):
            assert method in vars(bound), (node.name, method)
