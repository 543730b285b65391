"""What the two long sessions share: the subject, the recording read in pieces, and memory."""

import mmap
from math import nan
from statistics import median

from hardware.formats.xdf_chunks import index_of, numeric_samples
from hardware.formats.xdf_writing import SIGNAL
from hardware.sources.simulator.subject import Subject
from tests.benchmarks.figure import Figure

_CAP = """
    Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8
    T7 C5 C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P9 P7 P5 P3 P1 Pz P2 P4 P6 P8
    P10 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz
"""
SUBJECT = Subject(channels=tuple(_CAP.split()), rate_hz=1000.0)
SETTLED_MINUTES = 10
MOST_GROWTH = 0.1


def recorded_pieces(path):
    """Each block's samples (n, channels) and stamps (n,), without loading the file."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        stream = index_of(data).streams[SIGNAL]
        for block in stream.blocks:
            yield numeric_samples(data, stream, block)


def memory_figure(name, readings, minutes):
    """`readings` pair minutes with resident bytes. A short run is not held to the target.

    The allocator hands freed buffers back and takes them again, so each side is two minutes of
    readings: those up to the tenth, and the last. Both their median and their peak must hold.
    """
    settled = min(SETTLED_MINUTES, minutes / 2)
    early, late = (
        [size / 2**20 for at, size in readings if end - 2 < at <= end] or [nan]
        for end in (settled, minutes)
    )
    growth, of_peak = (pick(late) / pick(early) - 1 for pick in (median, max))
    return Figure(
        name,
        f"{median(late):.0f} MiB ({growth:+.1%}; peak {of_peak:+.1%})",
        f"{median(early):.0f} MiB at minute {settled:g}",
        f"under {MOST_GROWTH:+.0%}",
        max(growth, of_peak) < MOST_GROWTH if settled == SETTLED_MINUTES else None,
    )
