"""`evoke decode --json` for every paradigm, in times real time, on seeded signals.

The real command runs in this process, on an XDF file: parsing its arguments, reading the file and
the model, decoding and printing all count. The figure is the median processor time of three runs,
which leaves out the start-up of the first: its imports, and building the language's word list. The
model was calibrated on another recording. Without a model, the speller refits on its latest letters
after each one, so it gets a costly case: selections of 4 repetitions, and at 8 channels more of
them than it remembers.
"""

import io
import json
import tempfile
import time
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from statistics import median

from app.cli.main import main
from hardware.formats.xdf_writing import XdfEncoder
from processing.model_file import save_model
from processing.paradigms import Options, paradigm_of
from tests.benchmarks.figure import Figure
from tests.benchmarks.speed import _tasks

TARGETS = {_tasks.SMALL: 100, _tasks.LARGE: 20}
REPEATS = 3
TASKS = {
    "speller": partial(_tasks.speller, letters=4),
    "SSVEP": _tasks.ssvep,
    "imagery": _tasks.imagery,
    "cursor": _tasks.cursor,
    "auditory": _tasks.auditory,
    "error potentials": _tasks.errors,
    "movement": _tasks.movement,
    "fingers": _tasks.fingers,
}
UNLABELLED_LETTERS = {_tasks.SMALL: 60, _tasks.LARGE: 12}


def measure() -> list[Figure]:
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        for size, target in TARGETS.items():
            for name, duration_s, words in commands(size, Path(folder)):
                speed = duration_s / median(seconds(words) for _ in range(REPEATS))
                what = f"Decode {name}, {size[0]} channels (simulated)"
                figures.append(
                    Figure(what, f"{speed:.0f}× real time", "", f"≥ {target}×", speed >= target)
                )
    return figures


def commands(size, folder):
    """Each case's name, its seconds of signal, and the words after `evoke decode`."""
    for name, task in TASKS.items():
        model, path = (folder / f"{name}-{size[0]}.{suffix}" for suffix in ("model", "xdf"))
        train = [task(size, seed=1)]
        save_model(paradigm_of(train).calibrate(train, Options()), model)
        duration_s = _write(task(size, seed=2), path)
        yield name, duration_s, [path, "--model", model]
        if name == "speller":
            yield "speller, --language en", duration_s, [path, "--model", model, "--language", "en"]
            path = path.with_stem(f"unlabelled-{size[0]}")
            text = task(size, seed=3, letters=UNLABELLED_LETTERS[size], repetitions=4)
            yield "speller, no model", _write(text, path), [path]
        elif name == "SSVEP":
            frequencies = ",".join(map(str, _tasks.FREQUENCIES_HZ))
            yield "SSVEP, --frequencies", duration_s, [path, "--frequencies", frequencies]


def seconds(words):
    printed, said = io.StringIO(), io.StringIO()
    with redirect_stdout(printed), redirect_stderr(said):
        began_s = time.process_time()
        status = main(["decode", *map(str, words), "--json"])
        took_s = time.process_time() - began_s
    assert status == 0 and json.loads(printed.getvalue())["paradigm"], said.getvalue()
    return took_s


def _write(recording, path):
    """In blocks of half a second, as the recorder does."""
    encoder = XdfEncoder(recording.info, recording.about)
    with path.open("wb") as file:
        file.write(encoder.opening())
        for chunk in recording.chunks(round(recording.info.rate_hz / 2)):
            file.write(encoder.block([chunk]))
        file.write(encoder.ending())
    return recording.duration_s
