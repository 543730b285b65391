"""Measures every figure beside its peer, and prints a table for each group as it ends.

Words choose groups (speed, endurance, accuracy) or single benchmarks. `soak`, which takes its
20 minutes in real time, runs only by name.
"""

import importlib
import multiprocessing
import os
import sys
import tempfile
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import psutil

from tests.benchmarks.figure import Figure
from tests.real_data import DATA

HERE = Path(__file__).parent
FOLDERS = {"speed": HERE / "speed", "endurance": HERE / "endurance", "accuracy": HERE}
ONLY_BY_NAME = {"soak"}


def main(words):
    groups = {
        group: [own for own in sorted(folder.glob("[!_]*.py")) if "def measure(" in _source(own)]
        for group, folder in FOLDERS.items()
    }
    known = [*groups, *(path.stem for paths in groups.values() for path in paths)]
    if unknown := set(words) - set(known):
        print(f"No benchmark is called {', '.join(unknown)}. There are: {', '.join(known)}.")
        return 2
    missed = False
    with tempfile.TemporaryDirectory(prefix="evoke-bench-") as home:
        _isolate(home)
        for group, paths in groups.items():
            unasked = set() if not words or group in words else {path.stem for path in paths}
            left_out = (unasked | ONLY_BY_NAME) - set(words)
            figures = [own for path in paths if path.stem not in left_out for own in _run(path)]
            if figures:
                print(_table(group, figures), flush=True)
            missed |= any(figure.met is not None and not figure.met for figure in figures)
    return int(missed)


def _source(path):
    return path.read_text("utf-8")


def _isolate(home):
    """Off the network, the loudspeakers and the user's data; one thread each, so times compare."""
    os.environ["LSLAPICFG"] = str(HERE.with_name("lsl_loopback.cfg"))
    os.environ["PULSE_SERVER"] = f"unix:{home}/no-sound"
    os.environ.update(EVOKE_HOME=home, EVOKE_LANGUAGE="en")
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
        os.environ.setdefault(variable, "1")


def _run(path):
    """In a process of its own, so that none inherits another's memory, caches or failure."""
    if "tests.real_data" in _source(path) and not DATA.is_dir():
        return [Figure(path.stem, "skipped", "set EVOKE_DATA to the public recordings' folder")]
    print(f"Measuring {path.stem}…", end=" ", file=sys.stderr, flush=True)
    module = ".".join(path.relative_to(HERE.parents[1]).with_suffix("").parts)
    began_s, stolen_s = time.monotonic(), _stolen_s()
    try:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(measure_module, module).result()
    except Exception as error:
        traceback.print_exc()
        return [Figure(path.stem, f"failed: {type(error).__name__}", met=False)]
    finally:
        took_s, stolen_s = time.monotonic() - began_s, _stolen_s() - stolen_s
        remark = f", of which the host withheld {stolen_s / took_s:.1%}" if stolen_s else ""
        print(f"{took_s:.0f} s{remark}", file=sys.stderr)


def _stolen_s():
    """How long each core of a virtual machine has waited for its host. It spoils delays."""
    return getattr(psutil.cpu_times(), "steal", 0.0) / psutil.cpu_count()


def measure_module(name):
    return importlib.import_module(name).measure()


def _table(group, figures):
    rows = [(group.title(), "Evoke", "Peer", "Target", "")]
    for own in figures:
        verdict = "" if own.met is None else "met" if own.met else "MISSED"
        rows.append((own.name, own.value, own.peer, own.target, verdict))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)
