"""What `pip install` calls. It needs nothing from an index, so it works without a network too."""

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = "lib/python3/dist-packages/sleepysim"


def version() -> str:
    found = re.search(r"project\(sleepysim VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found is not None
    return found[1]


def build_and_install(folder: Path) -> Path:
    build, prefix = folder / "build", folder / "prefix"
    settings = [
        f"-DPython3_EXECUTABLE={sys.executable}",
        "-DSLEEPYSIM_TESTS=OFF",
        "-DCMAKE_UNITY_BUILD=ON",
        "-DCMAKE_INSTALL_LIBDIR=lib",
    ]
    # Where a build is at hand already, as in the tests, this saves another.
    if "SLEEPYSIM_BUILD" in os.environ:
        build = Path(os.environ["SLEEPYSIM_BUILD"])
    else:
        subprocess.run(["cmake", "-S", ROOT, "-B", build, *settings], check=True)
        subprocess.run(["cmake", "--build", build, "-j", str(os.cpu_count() or 1)], check=True)
    subprocess.run(["cmake", "--install", build, "--prefix", prefix, "--strip"], check=True)
    if not (prefix / PACKAGE).is_dir():
        sys.exit("Python's headers or pybind11 are missing. Install python3-dev and pybind11-dev.")
    return prefix


def files_of(prefix: Path) -> Iterator[tuple[str, Path]]:
    """The package, and inside it the library with the program that it starts."""
    for file in sorted((prefix / PACKAGE).iterdir()):
        yield f"sleepysim/{file.name}", file
    minor = ".".join(version().split(".")[:2])
    names = (f"libsleepysim.so.{minor}", f"libsleepysim.{minor}.dylib")
    library = next(file for name in names for file in prefix.rglob(name))
    for file in [library, *sorted((library.parent / f"sleepysim-{minor}").iterdir())]:
        yield f"sleepysim/lib/{file.relative_to(library.parent)}", file


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    about = f"sleepysim-{version()}.dist-info"
    texts = {
        "METADATA": f"Metadata-Version: 2.1\nName: sleepysim\nVersion: {version()}\nLicense: MIT\n"
        "Summary: Simulator for Byzantine broadcast and agreement in the sleepy model\n",
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: sleepysim\nRoot-Is-Purelib: false\nTag: {tag}\n",
        "entry_points.txt": "[console_scripts]\nsleepysim = sleepysim._command_line:main\n",
        "LICENSE": (ROOT / "LICENSE").read_text(),
    }
    name = f"sleepysim-{version()}-{tag}.whl"
    with tempfile.TemporaryDirectory() as folder:
        prefix = build_and_install(Path(folder))
        with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
            for inside, file in files_of(prefix):
                wheel.write(file, inside)
            for inside, text in texts.items():
                wheel.writestr(f"{about}/{inside}", text)
            wheel.writestr(f"{about}/RECORD", record_of(wheel) + f"{about}/RECORD,,\n")
    return name


def record_of(wheel: zipfile.ZipFile) -> str:
    lines = []
    for entry in wheel.infolist():
        digest = base64.urlsafe_b64encode(hashlib.sha256(wheel.read(entry)).digest()).rstrip(b"=")
        lines.append(f"{entry.filename},sha256={digest.decode()},{entry.file_size}\n")
    return "".join(lines)
