"""The commands as functions.

Each runs in a copy of this process. So it sees the protocols that are defined here, a crash or an
interrupt ends only the copy, and SimGrid starts afresh every time.
"""

import csv
import html
import json
import os
import signal
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NoReturn, Optional, Union

from . import _command_line, _registry
from ._core import InputError

File = Union[str, "os.PathLike[str]"]
Scenario = Union[Mapping[str, Any], File]

_BAD_INPUT = 2
_INTERNAL_ERROR = 3


class Report:
    """A self-contained page. A notebook shows it inline."""

    def __init__(self, page: str) -> None:
        self.html = page

    def save(self, path: File) -> None:
        """Writes the page to a file."""
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # In a frame of its own, so that its style and its scripts stay out of the notebook's.
        return (
            '<iframe sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 720px; border: 0" srcdoc="{html.escape(self.html)}">'
            "</iframe>"
        )


class Result(dict[str, Any]):
    """What `--json` prints. `ok` is false if a property was violated."""

    def __init__(self, document: Mapping[str, Any], ok: bool, again: list[Any]) -> None:
        super().__init__(document)
        self.ok = ok
        self._again = again

    def report(self) -> Report:
        """The command's page, for which it is run again."""
        name, scenario, options = self._again
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            page = Path(folder, "report.html")
            command(name, scenario, **options, report=page)
            return Report(page.read_text(encoding="utf-8"))


class Rows(list[dict[str, Any]]):
    """A sweep's runs, ready for `pandas.DataFrame`. `summary` is what `--json` prints."""

    def __init__(self, rows: Iterable[dict[str, Any]], summary: Result, page: str) -> None:
        super().__init__(rows)
        self.summary = summary
        self._page = page

    def report(self) -> Report:
        """The sweep's page."""
        return Report(self._page)


def command(name: str, scenario: Optional[Scenario] = None, **options: object) -> Result:
    """Runs any command on a scenario, which is a dict or a path.

    The keywords are its options: `keep_size=True` is `--keep-size`, and `set={"slots": 9}` is
    `--set slots=9`. Bad input raises `InputError`, and warnings are Python's.
    """
    with tempfile.TemporaryDirectory() as folder:
        words = [name, "--json", *_option_words(options)]
        if isinstance(scenario, Mapping):
            # A copy, which later changes to the caller's dict leave alone.
            scenario = json.loads(_as_json(_with_whole_paths(scenario)))
            file = Path(folder, "scenario")
            file.write_text(json.dumps(scenario, indent=1, ensure_ascii=False), encoding="utf-8")
            words += ["--", str(file)]
        elif scenario is not None:
            words += ["--", os.fspath(scenario)]
        status, output, notices = _run_in_copy(words)
    failure = _pass_on(notices.replace(folder + os.sep, ""))
    if status == _BAD_INPUT:
        raise InputError(failure)
    if status not in (0, 1):
        raise RuntimeError(failure or f"sleepysim {name} ended with status {status}")
    return Result(json.loads(output), status == 0, [name, scenario, options])


def run(scenario: Scenario, **options: object) -> Result:
    """Runs one execution and checks it."""
    return command("run", scenario, **options)


def search(scenario: Scenario, **options: object) -> Result:
    """Looks for an attack. `result["witness"]["scenario"]` is one that `run` takes."""
    return command("search", scenario, **options)


def calibrate(scenario: Scenario, **options: object) -> Result:
    """Finds a safe Delta on a platform, and the latency that follows."""
    return command("calibrate", scenario, **options)


def delta_check(scenario: Scenario, **options: object) -> Result:
    """Checks that the results for Delta = 1 hold for longer rounds."""
    return command("delta-check", scenario, **options)


def sweep(scenario: Scenario, out: Optional[File] = None, **options: object) -> Rows:
    """Runs the scenario's `sweep` grid. With `out`, the CSV file is kept, and a rerun resumes."""
    with tempfile.TemporaryDirectory() as folder:
        page = Path(str(options.pop("report", Path(folder, "report.html"))))
        table = out or Path(folder, "runs.csv")
        summary = command("sweep", scenario, out=table, report=page, **options)
        with open(summary["file"], newline="", encoding="utf-8") as lines:
            rows = [{key: _typed(row[key]) for key in row} for row in csv.DictReader(lines)]
        return Rows(rows, summary, page.read_text(encoding="utf-8"))


def _typed(cell: str) -> object:
    if cell in ("", "true", "false"):
        return {"": None, "true": True, "false": False}[cell]
    readers: tuple[Callable[[str], object], ...] = (int, float)
    for read in readers if cell[-1].isdigit() else ():
        with suppress(ValueError):
            return read(cell)
    return cell


def _as_json(value: object) -> str:
    def plain(other: Any) -> object:
        if isinstance(other, (set, frozenset, range)):
            return sorted(other)
        # NumPy's numbers and arrays have `tolist`.
        return other.tolist() if hasattr(other, "tolist") else str(other)

    return json.dumps(value, default=plain, ensure_ascii=False)


def _with_whole_paths(value: object, key: str = "") -> object:
    """A dict has no folder, so the files that it names are looked for from the current one."""
    if isinstance(value, Mapping):
        return {str(name): _with_whole_paths(each, str(name)) for name, each in value.items()}
    if isinstance(value, (list, tuple)):
        return [_with_whole_paths(each, key) for each in value]
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if not isinstance(value, str):
        return value
    names_file = key.endswith("file") or (key.endswith("platform") and bool({*value} & {".", "/"}))
    return os.path.abspath(value) if names_file else value


def _option_words(options: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, Mapping):
            words += [f"{flag}={key}={_as_json(each)}" for key, each in value.items()]
        elif isinstance(value, (list, tuple)):
            words.append(f"{flag}={','.join(map(str, value))}")
        elif value is not None and value is not False:
            words.append(flag if value is True else f"{flag}={value}")
    return words


def _pass_on(notices: str) -> str:
    """Shows what the command wrote to standard error, but for its error, which it returns."""
    failure = ""
    for line in notices.splitlines():
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: "), stacklevel=4)
        elif line.startswith(("error", "internal error")):
            failure = line.removeprefix("error: ")
        else:
            print(line, file=sys.stderr)
    return failure


def _run_in_copy(words: list[str]) -> tuple[int, str, str]:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as notices:
        with warnings.catch_warnings():
            # The copy takes no lock that another thread could hold.
            warnings.simplefilter("ignore", DeprecationWarning)
            copy = os.fork()
        if copy == 0:
            _be_the_copy(words, output, notices)
        try:
            status = os.waitstatus_to_exitcode(os.waitpid(copy, 0)[1])
        except BaseException:
            os.kill(copy, signal.SIGKILL)
            os.waitpid(copy, 0)
            raise
        output.seek(0)
        notices.seek(0)
        return status, output.read().decode(), notices.read().decode(errors="replace")


def _be_the_copy(words: list[str], output: IO[bytes], notices: IO[bytes]) -> NoReturn:
    status = _INTERNAL_ERROR
    try:
        os.dup2(output.fileno(), 1)
        os.dup2(notices.fileno(), 2)
        sys.stderr = open(2, "w", buffering=1, encoding="utf-8", closefd=False)
        _registry.register_all()
        status = _command_line.run_words("sleepysim", words)
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        status = _BAD_INPUT
    finally:
        os._exit(status)
