"""Set realoptions up in .venv beside this file, then run a command there.

python start.py COMMAND ...   any realoptions command
python start.py test ...      the tests; further arguments go to pytest
python start.py benchmark     the benchmarks
python start.py bundle ...    the zip for Windows computers that have no Python
python start.py setup         only install, with the test tools
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str) -> None:
    """Install once, and again when the dependencies change or the folder moves."""
    stamp = HOME / f"installed-{extra or 'base'}"
    state = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == state:
        return
    print(f"Installing realoptions into {HOME} ...", file=sys.stderr)
    if not any(HOME.glob("installed-*")):
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable"]
    if subprocess.call([*pip, f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The install failed; pip's message is above. Offline? See docs/install.md.")
    make_paths_relative()
    stamp.write_text(state)


def make_paths_relative() -> None:
    """The source folders are listed in UTF-8, which Python 3.11 on Windows reads in a code page."""
    for listing in HOME.glob("Lib/site-packages/*realoptions.pth"):
        folders = [listing.parent / line for line in listing.read_text("utf-8").splitlines()]
        listing.write_text("".join(f"{os.path.relpath(f, listing.parent)}\n" for f in folders))


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"realoptions needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    command, *rest = sys.argv[1:] or ["--help"]
    install({"test": "test", "setup": "test", "benchmark": "benchmark"}.get(command, ""))
    if command == "setup":
        return 0
    if command == "test":
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", *rest], cwd=ROOT)
    if command == "benchmark":
        return subprocess.call([PYTHON, "-m", "benchmarks", *rest], cwd=ROOT)
    if command == "bundle":
        return subprocess.call([PYTHON, "-m", "ro_addin._bundle.build", *rest])
    return subprocess.call([PYTHON, "-m", "ro_addin", command, *rest])


if __name__ == "__main__":
    sys.exit(main())
