"""From launching `evoke` to a usable console, against a bare import of its three main libraries.

Each is a fresh process on a virtual screen, timed from outside until it prints a line: the peer
after its imports, and Evoke once its window has been painted and its event loop has answered.
They take turns, and the figures are medians. A first round, not counted, warms the disk's cache and
compiles the modules of both, as installing does.

So that work is not just put off, one more launch opens each step and connects the simulator, at a
click a second, and gives the longest time for which the window did not answer.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.figure import Figure
from tests.benchmarks.screen import virtual_screen

BARE = "import PyQt6.QtWidgets, pyqtgraph, scipy.signal; print('usable', flush=True)"
ROUNDS = 5


def timed(words, environment):
    """Seconds until the first line, and whatever is printed after it."""
    began_s = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-P", *words], env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        line = process.stdout.readline()
        spent_s, rest = time.perf_counter() - began_s, process.stdout.read()
    assert (line, process.returncode) == ("usable\n", 0)
    return spent_s, rest


def measure():
    name = "Launch to a usable console"
    script = shutil.which("evoke", path=sysconfig.get_path("scripts"))
    if not script:
        return [Figure(name, "skipped", "the evoke command is not installed")]
    evoke = [str(Path(__file__).with_name("_launched.py")), script]
    bare = ["-c", BARE]
    with virtual_screen() as variables, tempfile.TemporaryDirectory() as compiled:
        if variables.get("QT_QPA_PLATFORM") == "offscreen":
            return [Figure(name, "skipped", "needs a display, or Xvfb")]
        environment = os.environ | variables | {"PYTHONPYCACHEPREFIX": compiled}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        timed([*evoke, "walk"], environment)
        timed(bare, environment)
        rounds = [[timed(words, environment)[0] for words in (evoke, bare)] for _ in range(ROUNDS)]
        pause_s = float(timed([*evoke, "walk"], environment)[1])
    ours_s, bare_s = map(median, zip(*rounds, strict=True))
    return [
        Figure(
            name,
            f"{ours_s:.2f} s",
            f"{bare_s:.2f} s (bare import)",
            "at most twice the peer",
            ours_s <= 2 * bare_s,
        ),
        Figure("Longest freeze in the first steps", f"{1000 * pause_s:.0f} ms"),
    ]
