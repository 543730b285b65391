"""Four hours of session at 64 channels and 1 kHz, faster than real time.

The product's visit, recorder, decoder and protocols run on the virtual rig, in one process. The
simulated subject calibrates, then writes sentence after sentence and has each spoken, with the
language model, an adapting decoder and a profile that keeps the text.

A CRC-32 of every sample and stamp that the source gives during a task is set against one of the
task's file. Resident memory is read every five seconds of session. A minute's cost is the
processor time of all threads: the median of the last twenty minutes, over that of the twenty after
the tenth. The target allows a tenth for the machine's noise.

For another length: `python -m tests.benchmarks.endurance.hours MINUTES`.
"""

import os
import shutil
import sys
import time
import zlib
from collections import defaultdict
from dataclasses import dataclass
from itertools import cycle

import numpy as np
import psutil

from app.session import speller
from app.session.demo import run_until
from app.session.profiles import create_profile, delete_profile
from app.session.rig import virtual_rig
from app.session.run import Phase
from app.session.settings import Settings
from app.session.visit import Visit
from app.session.writing import play_writer, write
from hardware.clock import VirtualClock
from hardware.sources.simulator.source import SimulatedSource
from tests.benchmarks.endurance._long_session import (
    SETTLED_MINUTES,
    SUBJECT,
    memory_figure,
    recorded_pieces,
)
from tests.benchmarks.figure import Figure
from tests.benchmarks.sentences import ENGLISH

MINUTES = 240
_READING_S = 5
_COMPARED_MINUTES = 20
_NOISE = 0.1
_BYTES_A_MINUTE = 60 * SUBJECT.rate_hz * (9 + 4 * len(SUBJECT.channels))


@dataclass
class Checksum:
    """It does not depend on how the samples were cut into pieces."""

    samples: int = 0
    of_values: int = 0
    of_stamps: int = 0

    def add(self, rows_uv, times_s):
        self.samples += len(times_s)
        self.of_values = zlib.crc32(np.ascontiguousarray(rows_uv), self.of_values)
        self.of_stamps = zlib.crc32(np.ascontiguousarray(times_s), self.of_stamps)


class WitnessedSource(SimulatedSource):
    """`given` sums up, for each task's file, what left the source while the task ran."""

    def __init__(self, visit):
        super().__init__(SUBJECT, visit.rig.clock)
        self.given = defaultdict(Checksum)
        self._visit = visit

    def read(self, timeout_s):
        chunk, run = super().read(timeout_s), self._visit.run
        if run and run.phase not in (Phase.STARTING, Phase.ENDED):
            self.given[run.path].add(chunk.samples_uv.T, chunk.times_s)
        return chunk


def measure(minutes=MINUTES):
    profile = create_profile(f"hours-{os.getpid()}")
    visit = Visit(virtual_rig(VirtualClock()), profile.folder, Settings())
    try:
        needed = 1.2 * minutes * _BYTES_A_MINUTE
        if shutil.disk_usage(profile.folder).free < needed:
            return [Figure("hours", "failed", f"it needs {needed / 1e9:.1f} GB of disk", met=False)]
        visit.welcome(profile, profile.folder / "visit", Settings())
        return _figures(visit, minutes)
    finally:
        visit.close()
        delete_profile(profile)


def _figures(visit, minutes):
    source, process = WitnessedSource(visit), psutil.Process()
    began_s, resident, spent_s = time.monotonic(), [], []
    for _ in session(visit, source, minutes):
        resident.append((visit.rig.clock() / 60, process.memory_info().rss))
        spent_s.append(time.process_time())
    took_s, protocol = time.monotonic() - began_s, visit.run.task.protocol
    name = f"{minutes:g} min at 64 channels and 1 kHz (simulated)"
    return [
        Figure(name, f"{took_s:.0f} s", f"{60 * minutes / took_s:.0f} times real time"),
        Figure(
            "  written",
            f"{len(protocol.draft.text)} characters",
            f"{len(protocol.actions)} requests to speak",
        ),
        *_losses(source.given),
        memory_figure("  memory at the end", resident, minutes),
        _slowing(np.diff(spent_s[:: 60 // _READING_S])),
    ]


def session(visit, source, minutes):
    """Yields every five seconds of the visit's clock."""
    rng, sentences, clock = np.random.default_rng(0), cycle(ENGLISH), visit.rig.clock
    conversation, spoken = None, -1
    visit.connect(lambda: source)
    run_until(visit, lambda: not visit.busy)
    speller.calibrate(visit, rng)
    for until_s in range(_READING_S, round(60 * minutes) + 1, _READING_S):
        run_until(visit, lambda until_s=until_s: clock() >= until_s)
        if not visit.busy and not conversation:
            conversation = write(visit, rng)
        elif not visit.running or visit.run.phase is Phase.PAUSED:
            raise RuntimeError(f"stopped after {until_s} s: {visit.run.problem or visit.notice}")
        if conversation and len(conversation.protocol.actions) > spoken:
            spoken = len(conversation.protocol.actions)
            play_writer(source, conversation.protocol, f" {next(sentences)}.")
        yield
    visit.stop()
    run_until(visit, lambda: not visit.busy)


def _losses(given):
    held = defaultdict(Checksum)
    for path in given:
        for piece in recorded_pieces(path):
            held[path].add(*piece)
    sent, kept = (sum(own.samples for own in sums.values()) for sums in (given, held))
    same = sum(held[path] == given[path] for path in given)
    return [
        Figure("  samples recorded", f"{kept:,}", f"{sent:,} given", "all", kept == sent > 0),
        Figure("  files true to the source", f"{same}", f"of {len(given)}", "all", held == given),
    ]


def _slowing(costs_s):
    """`costs_s` has one value for each minute. A short run is not held to the target."""
    settled_s = costs_s[min(SETTLED_MINUTES, len(costs_s) // 2) :]
    count = max(1, min(_COMPARED_MINUTES, len(settled_s) // 2))
    early_s, late_s = np.median(settled_s[:count]), np.median(settled_s[-count:])
    return Figure(
        "  cost of a minute at the end",
        f"{late_s:.2f} s",
        f"{early_s:.2f} s at the start",
        f"no more, within {_NOISE:.0%}",
        bool(late_s <= (1 + _NOISE) * early_s) if count == _COMPARED_MINUTES else None,
    )


if __name__ == "__main__":
    print(*measure(*map(float, sys.argv[1:])), sep="\n")
