"""`python _launch.py PROGRAM COMMAND ...` is what the C++ program turns into for `--load`."""

import importlib.util
import sys
from pathlib import Path


def launch() -> int:
    # This very package, and nothing else from its folder or from the user's.
    folder = Path(__file__).resolve().parent
    sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != folder]
    spec = importlib.util.spec_from_file_location("sleepysim", folder / "__init__.py")
    assert spec is not None and spec.loader is not None
    sys.modules["sleepysim"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)

    from sleepysim._command_line import run_words

    return run_words(sys.argv[1], sys.argv[2:])


if __name__ == "__main__":
    sys.exit(launch())
