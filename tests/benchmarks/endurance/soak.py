"""Twenty minutes in real time over LSL, with both windows up.

Another process publishes the simulated subject at 64 channels and 1 kHz, and watches Evoke's
marker stream, as `evoke simulate` does. The real console, worker and subject's window calibrate,
and then copy sentences until the time is up. Nobody undoes a wrong letter.

The publisher keeps a fingerprint of each sample. A sample is lost if it was sent between a
recording's first and last, and is not in it. Late frames and gaps are those that the recordings
mark. Resident memory is read every second.

For another length: `python -m tests.benchmarks.endurance.soak MINUTES`. With
`EVOKE_SCREENSHOT=FILE.png`, a picture of the screen is saved near the end.
"""

import multiprocessing
import os
import sys
import tempfile
import time
import traceback
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from itertools import cycle, islice
from pathlib import Path

import numpy as np
import psutil

from app.protocols.writing import Writing
from app.session import speller
from app.session.profiles import create_profile, delete_profile
from app.session.rig import live_rig
from app.session.run import Phase
from app.session.settings import Settings, SourceSettings
from app.session.visit import Visit
from hardware.formats.reading import describe
from hardware.lsl.library import OWN_ID
from processing.markers import FRAME_DROPPED, SIGNAL_GAP
from tests.benchmarks.endurance._long_session import SUBJECT, memory_figure, recorded_pieces
from tests.benchmarks.endurance._publisher import fingerprints, publishing
from tests.benchmarks.figure import Figure
from tests.benchmarks.screen import virtual_screen
from tests.benchmarks.sentences import ENGLISH

MINUTES = 20
_MOST_LETTERS_A_MINUTE = 25
_CONNECTION_TRIES = 3
_OPENING_S = 120
"""How long the subject's window may take to open. The minutes count from then."""
_EDGES_S = 1.0
"""A recording may be this much shorter than its task seemed to the console, which polls."""


def measure(minutes=MINUTES):
    """The windows' process must end before their screen does."""
    with virtual_screen() as variables:
        os.environ.update(variables)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(soak, minutes).result()


def soak(minutes):
    from app.console.launch import run_demo

    name, problem = f"Simulator-{os.getpid()}", ""
    profile = create_profile(f"soak-{os.getpid()}")
    visit = Visit(live_rig(), profile.folder, Settings())
    try:
        visit.welcome(profile, profile.folder / "visit", Settings())
        operator = Operator(visit, minutes)
        with tempfile.TemporaryDirectory(prefix="evoke-soak-") as folder:
            log = Path(folder, "sent")
            with publishing(name, SUBJECT, OWN_ID, log):
                try:
                    run_demo(visit, speller.PARADIGM, operator.script(name))
                except Exception as error:  # What was measured until then is still reported.
                    traceback.print_exc()
                    problem = str(error)
                finally:
                    visit.close()
            return _figures(operator, np.fromfile(log, np.uint64), problem)
    finally:
        delete_profile(profile)


class Operator:
    """Leads the visit, presses Resume after any pause, and takes notes."""

    def __init__(self, visit, minutes):
        self.visit, self.minutes = visit, minutes
        self.resident = defaultdict(list)
        self.pauses = []
        self.spans_s = {}
        self.completed = False
        self._noted_s = time.monotonic()
        self._began_s = self._noted_s + _OPENING_S
        self._screenshot = os.environ.get("EVOKE_SCREENSHOT")

    def script(self, stream):
        visit, rng = self.visit, np.random.default_rng(0)
        for _ in range(_CONNECTION_TRIES):
            if not visit.acquisition:
                visit.notice = None
                visit.connect_to(SourceSettings("lsl", stream))
                yield "connect"
        speller.calibrate(visit, rng)
        yield "calibrate", self._time_is_up
        letters = cycle(" ".join([*ENGLISH, ""]))
        goal = "".join(islice(letters, round(_MOST_LETTERS_A_MINUTE * self.minutes)))
        visit.model(speller.PARADIGM)  # Without one, the speller would go on uncalibrated.
        speller.spell(visit, goal, rng)
        yield "use", self._time_is_up
        self.completed = True
        return {}

    def _time_is_up(self):
        now_s, run = time.monotonic(), self.visit.run
        if run.phase is Phase.RUNNING:
            self._began_s = min(self._began_s, now_s)
            self.spans_s[run.path] = self.spans_s.get(run.path, (now_s,))[0], now_s
        elapsed_s = now_s - self._began_s
        if now_s - self._noted_s >= 1:
            self._noted_s = now_s
            self._note_memory(elapsed_s / 60)
            if run.phase is Phase.PAUSED:
                self.pauses.append(run.problem)
                self.visit.resume()
        if self._screenshot and elapsed_s > 60 * self.minutes - 2:
            _save_screenshot(self._screenshot)
            self._screenshot = None
        return elapsed_s >= (60 * self.minutes if self.spans_s else 0)

    def _note_memory(self, minute):
        session = self.visit.session
        children = {"worker": session.worker, "subject's window": session.display}
        pids = {"console": os.getpid()} | {key: own.pid for key, own in children.items() if own}
        for name, pid in pids.items():
            with suppress(psutil.Error):
                self.resident[name].append((minute, psutil.Process(pid).memory_info().rss))


def _save_screenshot(path):
    from PyQt6.QtWidgets import QApplication

    QApplication.primaryScreen().grabWindow(0).save(path)


def _figures(operator, sent, problem):
    visit, minutes = operator.visit, operator.minutes
    name = f"{minutes:g} min over LSL, 64 channels at 1 kHz (simulated)"
    whole = operator.completed and not problem
    figures = [Figure(name, "completed" if whole else f"stopped: {problem}", "", "complete", whole)]
    if not visit.recordings:
        return figures
    markers = [marker for path in visit.recordings for marker in describe(path).markers]
    gaps = sum(marker.text == SIGNAL_GAP for marker in markers)
    counts = [_counted(path, sent, operator.spans_s.get(path, (0, 0))) for path in visit.recordings]
    due, lost, foreign = np.sum(counts, axis=0).tolist()
    paused = " ".join(sorted(set(map(str, operator.pauses))))
    writing = (whole and visit.state(Writing)) or Writing()
    return [
        *figures,
        Figure("  samples lost", f"{lost:,}", f"of {due:,} sent", "0", lost == 0 < due),
        Figure("  samples altered or repeated", f"{foreign:,}", "", "0", foreign == 0),
        Figure("  gaps", f"{gaps}", "", "0", gaps == 0),
        Figure("  seconds paused", f"{len(operator.pauses)}", paused, "0", not operator.pauses),
        _late_frames(markers, visit.run.display, due / SUBJECT.rate_hz),
        Figure("  letters right", f"{writing.correct}", f"of {len(writing.symbols)}"),
        *(
            memory_figure(f"  memory of the {process}", readings, minutes)
            for process, readings in operator.resident.items()
        ),
    ]


def _counted(path, sent, span_s):
    """How many samples belong in a recording, how many it lacks, and how many do not belong."""
    pieces = [fingerprints(rows_uv) for rows_uv, _ in recorded_pieces(path)]
    held = np.concatenate([np.empty(0, np.uint64), *pieces])
    places = np.flatnonzero(np.isin(sent, held))
    between = int(places[-1] - places[0] + 1) if places.size else 0
    due = max(between, round((span_s[1] - span_s[0] - _EDGES_S) * SUBJECT.rate_hz))
    return due, due - places.size, held.size - places.size


def _late_frames(markers, display, recorded_s):
    if not display:
        return Figure("  late frames", "the window did not open", met=False)
    late_s = [marker.duration_s for marker in markers if marker.text == FRAME_DROPPED]
    return Figure(
        "  late frames",
        f"{len(late_s)} ({len(late_s) / max(recorded_s * display.refresh_hz, 1):.2%})",
        f"at {display.refresh_hz:.0f} Hz on {display.platform}",
    )


if __name__ == "__main__":
    print(*measure(*map(float, sys.argv[1:])), sep="\n")
