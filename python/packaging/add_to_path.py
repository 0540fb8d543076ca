"""`add_to_path.py PREFIX FOLDER` lets this interpreter import from PREFIX/FOLDER, if it can."""

import os
import site
import sys
from pathlib import Path


def main(prefix: Path, folder: Path) -> None:
    known = [Path(each) for each in [*site.getsitepackages(), site.getusersitepackages()]]
    if folder in known:
        return
    # A folder deeper down, as /usr/local's is under /usr, belongs to another prefix.
    own = [each for each in known if each.parents[2] == prefix]
    if not own:
        print(f"-- For `import sleepysim`, add {folder} to PYTHONPATH")
        return
    staged = Path(os.environ.get("DESTDIR", "") + str(own[0]))
    staged.mkdir(parents=True, exist_ok=True)
    (staged / "sleepysim.pth").write_text(f"{folder}\n")


if __name__ == "__main__":
    root = Path(sys.argv[1]).absolute()
    main(root, root / sys.argv[2])
