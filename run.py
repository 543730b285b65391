#!/usr/bin/env python3
"""Sets Evoke up in its own environment, then runs it.

python3 run.py demo     a whole speller session with the simulated subject
python3 run.py test     the tests; further words go to pytest
python3 run.py bench    the benchmarks; further words choose among them
python3 run.py ...      any `evoke` command; with none, the console
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


class SetUpError(Exception):
    pass


def set_up(extra: str) -> None:
    """Install Evoke and an extra, unless that was done for this very project file and folder."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing Evoke in {ENVIRONMENT}. This takes a few minutes, once.", file=sys.stderr)
    if not PYTHON.exists() and _fails(sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT)):
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        raise SetUpError(
            "Python could not make an environment. Check that this folder is writable; "
            "on Debian or Ubuntu, install the package python3-venv."
        )
    project = f"{ROOT}[{extra}]" if extra else str(ROOT)
    # Compiling every module up front would double the wait; Python compiles those it imports.
    if _fails(str(PYTHON), "-m", "pip", "install", "--quiet", "--no-compile", "-e", project):
        raise SetUpError("pip could not install Evoke. Check the network, then run this again.")
    for installed in {"base", extra or "base"}:
        (ENVIRONMENT / f"installed-{installed}").write_text(wanted)


def _fails(*command: str) -> bool:
    return subprocess.call(command, stdout=sys.stderr) != 0


def main(words: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        print(f"Evoke needs Python 3.11 or later, not {sys.version.split()[0]}.", file=sys.stderr)
        return 2
    # Many tests wait on real time, so three at once suit even two cores.
    ours = {"test": ["pytest", "--numprocesses=3"], "bench": ["tests.benchmarks"]}
    module = ours.get(words[0]) if words else None
    try:
        set_up("test" if module else "")
    except SetUpError as error:
        print(f"run.py: {error}", file=sys.stderr)
        return 2
    if module:
        os.chdir(ROOT)
        # These start hundreds of processes, and each would compile every library afresh.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # -P keeps a folder named `app` or `processing` in the user's directory off the import path.
    arguments = ["-m", *module, *words[1:]] if module else ["-P", "-m", "app.cli", *words]
    if os.name == "nt":
        return subprocess.call([str(PYTHON), *arguments])
    os.execv(PYTHON, [str(PYTHON), *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
