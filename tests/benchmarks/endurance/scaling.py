"""How the commands' time and memory grow at ten times the usual length, or number of channels.

The usual recording is five minutes of a made-up speller calibration, 16 channels at 500 Hz, in
Evoke's XDF. Each command runs in a fresh process: first on a short recording, which pays for
start-up and imports, and then on the one that is measured. Time is processor time. Memory is the
rise of the resident set to its peak, which only Linux can measure afresh. A ratio of memory is
taken over at least the usual samples' size, since a smaller rise is lost in what the heap keeps.

What the jobs need: `info` must keep only the markers. All else is linear in length. Converting is
linear in channels, and covariances and spatial filters are quadratic. A linear bound is 15, and a
quadratic one 100. Beside its samples (32-bit floats), a command holds their stamps and blocks in
passing; EDF also holds its 16-bit values twice, and calibrating holds the epochs.
"""

import gc
import io
import multiprocessing
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np

from app.cli.main import main
from hardware.formats.xdf_writing import XdfEncoder
from processing.markers import CLASSIC_MATRIX, Marker, flash_text
from processing.recording import Recording, SignalInfo
from tests.benchmarks.figure import Figure

RATE_HZ, FLASH_S, SELECTION_S = 500, 0.18, 25
SIZES = {"usual": (12, 16), "length": (120, 16), "channels": (12, 160)}
"""Selections and channels."""
LINEAR, QUADRATIC, FLAT = 15, 100, 2
BOUNDS = {  # Time and memory at ten times the length, then at ten times the channels.
    "info": {"length": (LINEAR, FLAT), "channels": (LINEAR, FLAT)},
    "convert": {"length": (LINEAR, LINEAR), "channels": (LINEAR, LINEAR)},
    "calibrate": {"length": (LINEAR, LINEAR), "channels": (QUADRATIC, QUADRATIC)},
    "decode": {"length": (LINEAR, LINEAR), "channels": (QUADRATIC, LINEAR)},
}
MOST_MULTIPLE = {"info": 0.2, "convert": 1.75, "calibrate": 4, "decode": 1.75}
OTHER_EXPORTS = {".vhdr": 1.75, ".edf": 2.75}
MNE_BUFFER_BYTES, MNE_MARKER_BYTES, SELECTION_MARKERS = 25e6, 1000, 123
"""Describing through MNE takes its read buffers, whatever the length, and its annotations."""


def measure() -> list[Figure]:
    if sys.platform != "linux":
        return [Figure("Scaling", "skipped", "only Linux can measure a peak afresh")]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write(folder / "start.xdf", 2, 4)
        sizes = {size: _write(folder / f"{size}.xdf", *shape) for size, shape in SIZES.items()}
        figures = []
        for command in BOUNDS:
            costs = {size: _cost(command, folder / f"{size}.xdf") for size in SIZES}
            figures += _growth(command, costs, sizes)
        for suffix, most in OTHER_EXPORTS.items():
            peak = _cost("convert", folder / "length.xdf", suffix)[1]
            figures.append(_multiple(f"convert to {suffix}", peak, sizes["length"], most))
        for suffix in (".fif", *OTHER_EXPORTS):
            peak = _cost("info", folder / f"length{suffix}")[1]
            allowed = MNE_BUFFER_BYTES + MNE_MARKER_BYTES * SIZES["length"][0] * SELECTION_MARKERS
            most = round(allowed / sizes["length"], 2)
            figures.append(_multiple(f"info of {suffix}", peak, sizes["length"], most))
    return figures


def _growth(command, costs, sizes):
    usual_s, usual_bytes = costs["usual"]
    for size, (most_time, most_memory) in BOUNDS[command].items():
        seconds, peak = costs[size]
        longer, larger = seconds / usual_s, peak / max(usual_bytes, sizes["usual"])
        yield Figure(
            f"{command}, {size} ×10: time, memory",
            f"×{longer:.1f}, ×{larger:.1f}",
            f"usual: {usual_s:.2f} s, {usual_bytes / 1e6:.0f} MB",
            f"at most ×{most_time}, ×{most_memory}",
            longer <= most_time and larger <= most_memory,
        )
    yield _multiple(command, costs["length"][1], sizes["length"], MOST_MULTIPLE[command])


def _multiple(what, peak, samples_bytes, most):
    return Figure(
        f"{what}, length ×10: peak over the samples' size",
        f"{peak / samples_bytes:.2f}",
        f"samples: {samples_bytes / 1e6:.0f} MB",
        f"at most {most}",
        peak / samples_bytes <= most,
    )


def _write(path, selections, channel_count):
    """White noise, with a bump after each target flash. Returns the samples' size in bytes."""
    rng, groups = np.random.default_rng(0), [*CLASSIC_MATRIX, *zip(*CLASSIC_MATRIX, strict=True)]
    info = SignalInfo(tuple(f"E{row}" for row in range(channel_count)), float(RATE_HZ))
    bump_uv = 4 * np.exp(-(((np.arange(RATE_HZ) / RATE_HZ - 0.3) / 0.06) ** 2))
    response_uv = np.outer(rng.random(channel_count), bump_uv)
    encoder, count = XdfEncoder(info, {}), SELECTION_S * RATE_HZ
    with path.open("wb") as file:
        file.write(encoder.opening())
        for start_s in range(0, selections * SELECTION_S, SELECTION_S):
            cue = str(rng.choice(list("".join(CLASSIC_MATRIX))))
            markers = [Marker(start_s, "select/start"), Marker(start_s, f"cue/{cue}")]
            samples_uv = 10 * rng.standard_normal((channel_count, count), np.float32)
            for flash, group in enumerate(np.concatenate([rng.permutation(12) for _ in range(10)])):
                at = round((1 + flash * FLASH_S) * RATE_HZ)
                markers.append(Marker(start_s + at / RATE_HZ, flash_text(groups[group])))
                if cue in groups[group]:
                    samples_uv[:, at : at + RATE_HZ] += response_uv
            markers.append(Marker(markers[-1].time_s + FLASH_S, "select/end"))
            made = Recording(info, samples_uv, start_s + np.arange(count) / RATE_HZ, tuple(markers))
            file.writelines(encoder.block([chunk]) for chunk in made.chunks(RATE_HZ // 2))
        file.write(encoder.ending())
    return 4 * channel_count * count * selections


def _words(command, path, suffix=".fif"):
    rest = {
        "convert": [path.with_suffix(suffix)],
        "calibrate": ["-o", path.with_suffix(".model")],
        "decode": ["--model", path.with_suffix(".model")],
    }
    return [str(word) for word in (command, path, *rest.get(command, ()))]


def _cost(command, path, suffix=".fif"):
    """Seconds and bytes."""
    start = path.with_stem("start")
    if command == "convert":
        start.with_suffix(suffix).unlink(missing_ok=True)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pool.submit(_run, _words(command, start, suffix)).result()
        return pool.submit(_measured, _words(command, path, suffix)).result()


def _measured(words):
    gc.collect()
    Path("/proc/self/clear_refs").write_text("5")  # Forgets the peak so far: see proc(5).
    before, began_s = _resident_bytes("VmRSS"), time.process_time()
    _run(words)
    return time.process_time() - began_s, _resident_bytes("VmHWM") - before


def _run(words):
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as said:
        status = main(words)
    assert not status, said.getvalue()


def _resident_bytes(name):
    return 1024 * int(re.search(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[1])
