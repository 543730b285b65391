"""Measures every figure beside its peer, and prints one table. Names choose among benchmarks."""

import importlib
import os
import sys
from pathlib import Path

from tests.real_data import DATA

HERE = Path(__file__).parent
os.environ["LSLAPICFG"] = str(HERE.with_name("lsl_loopback.cfg"))
for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
    os.environ.setdefault(variable, "1")


def main(names):
    known = [
        path.stem for path in sorted(HERE.glob("[!_]*.py")) if "def measure(" in path.read_text()
    ]
    if unknown := set(names) - set(known):
        print(f"No benchmark is called {', '.join(unknown)}. There are: {', '.join(known)}.")
        return 2
    if not DATA.is_dir():
        print("The benchmarks need the public recordings: set EVOKE_DATA to their folder.")
        return 2
    rows = [("Figure", "Evoke", "Peer", "Target", "")]
    for name in names or known:
        print(f"Measuring {name}…", file=sys.stderr)
        for figure in importlib.import_module(f"tests.benchmarks.{name}").measure():
            verdict = {True: "met", False: "MISSED", None: ""}[figure.met]
            rows.append((figure.name, figure.value, figure.peer, figure.target, verdict))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    return int(any(row[-1] == "MISSED" for row in rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
