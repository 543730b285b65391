"""How fast a long XDF recording is opened, beside pyxdf, and how well stamps are evened out."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pyxdf

from hardware.dejitter import Dejitter
from hardware.formats.reading import describe, read_recording
from hardware.formats.xdf_writing import XdfEncoder
from processing.recording import Chunk, SignalInfo
from tests.benchmarks.figure import Figure

MINUTES = 10


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.xdf"
        _write(path)
        peer_s, read_s, info_s = (
            _seconds(read, path) for read in (pyxdf.load_xdf, read_recording, describe)
        )
    what = f"{MINUTES} min of 64 channels at 1 kHz"
    peer = f"pyxdf {peer_s:.2f} s"
    return [
        Figure(f"Read XDF, {what}", f"{read_s:.2f} s", peer, "under pyxdf", read_s < peer_s),
        Figure(f"Describe XDF, {what}", f"{info_s:.2f} s", peer),
        _bursts(),
    ]


def _write(path: Path) -> None:
    encoder = XdfEncoder(SignalInfo(tuple(f"E{row}" for row in range(64)), 1000.0), {})
    samples_uv = np.random.default_rng(0).normal(0, 20, (64, 500)).astype(np.float32)
    with path.open("wb") as file:
        file.write(encoder.opening())
        for block in range(MINUTES * 120):
            file.write(encoder.block([Chunk(samples_uv, block / 2 + np.arange(500) / 1000)]))
        file.write(encoder.ending())


def _seconds(read, path: Path) -> float:
    began_s = time.process_time()
    read(path)
    return time.process_time() - began_s


def _bursts() -> Figure:
    times_s = np.arange(1200 * 128) / 256.05
    delays_s = np.random.default_rng(0).exponential(0.01, 1200)
    stamps_s = np.repeat(times_s[127::128] + delays_s, 128)
    dejitter = Dejitter(256.0)
    evened_s = np.concatenate([dejitter(burst_s) for burst_s in stamps_s.reshape(-1, 128)])
    return Figure(
        "Stamp jitter, simulated half-second bursts (standard deviation)",
        f"{np.std(evened_s - times_s[: evened_s.size]) * 1e3:.1f} ms",
        f"as sent {np.std(stamps_s - times_s) * 1e3:.0f} ms",
    )
