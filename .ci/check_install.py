"""Installs Evoke as a user would, in a clean environment outside the checkout, and runs it.

First from a freshly built wheel, then from this repository's git URL, which gives the last commit.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]


def check(scratch: Path) -> None:
    subprocess.run([sys.executable, "-m", "venv", scratch / "environment"], check=True)
    programs = scratch / "environment" / ("Scripts" if os.name == "nt" else "bin")
    python = str(programs / "python")
    pip = [python, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    user = dict.fromkeys(("EVOKE_HOME", "HOME", "XDG_DATA_HOME", "APPDATA"), str(scratch / "user"))
    variables = os.environ | user | {"LSLAPICFG": str(ROOT / "tests" / "lsl_loopback.cfg")}
    variables.pop("PYTHONPATH", None)

    def evoke(*words: str) -> Any:
        command = [str(programs / "evoke"), *words, "--json"]
        return json.loads(subprocess.check_output(command, cwd=scratch, env=variables))

    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT], check=True)
    subprocess.run([*pip, "install", "--no-compile", *scratch.glob("*.whl")], check=True)
    demo = evoke("demo", "--headless", "--text", "OK", "--sentence", "i am cold")
    _require(demo["text"] == "OK", f"the wheel's demo wrote {demo['text']!r}")
    _require(Path(evoke("launcher")["launcher"]).exists(), "the wheel made no launcher")
    print("The wheel installs, and its demo spells.")

    if not (ROOT / ".git").exists():
        print("This is no git checkout, so an install from a git URL is not checked.")
        return
    subprocess.run([*pip, "uninstall", "--yes", "evoke-bci"], check=True)
    subprocess.run([*pip, "install", "--no-compile", f"git+{ROOT.as_uri()}"], check=True)
    decoded = evoke("decode", demo["recording"], "--model", demo["model"])
    _require(decoded["text"] == "OK", f"the git install decoded {decoded['text']!r}")
    print("The git URL installs, and decodes the demo's recording.")


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        sys.exit(f"check_install: {otherwise}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="evoke-install-") as folder:
        check(Path(folder))
