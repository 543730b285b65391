"""Live traces of 64 channels at 1 kHz, 10 s wide, against a plain pyqtgraph curve for each.

Both fill a 1280×690 window on a virtual screen and start with 10 s of noise in view. For each
frame they take a thirtieth of a second of new samples, filter them, and are painted and sent to
the screen, which has answered before the clock stops. Evoke also marks six flashes a second. The
peer is `plot()` and `setData()` with one-pixel pens and fixed ranges. They take turns, and the
figure is the median of the turns' mean rates.

The last figure is the real console on its Connect step, with its own timer and threads, connected
to the simulator at that size: how often the traces were painted with new samples.
"""

import os
import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
import pyqtgraph as pg
from PyQt6 import sip
from PyQt6.QtCore import QEvent, QEventLoop, QObject, QTimer
from PyQt6.QtWidgets import QApplication

from app.console.live import WINDOW_S, LiveFeed, LiveSignal, SignalWindow
from app.console.panels.traces import TracesPanel
from app.console.theme import LIGHT, apply_theme
from app.console.window import Console
from app.session.rig import live_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import now_s
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.filters import band_pass
from processing.markers import Marker
from processing.recording import Chunk, SignalInfo
from tests.benchmarks.figure import Figure
from tests.benchmarks.screen import virtual_screen

ROWS = {"AF": 4, "F": 8, "FC": 6, "C": 6, "CP": 6, "P": 10, "PO": 8}
CHANNELS = (
    *("Fp1", "Fpz", "Fp2", "FT7", "FT8", "T7", "T8"),
    *(f"{row}{own}" for row, count in ROWS.items() for own in ("z", *range(1, count + 1))),
    *("O1", "O2"),
)
RATE_HZ = 1000
WINDOW_SAMPLES = round(WINDOW_S * RATE_HZ)
FRAME_SAMPLES = 33
SIZE_PX = (1280, 690)
TURNS, TURN_S = 5, 1.0
WATCHED_S = 8.0


class Paints(QObject):
    """Notes what `describe` says each time that a plot is painted."""

    def __init__(self, plot, describe=lambda: None):
        super().__init__()
        self.seen, self._describe = [], describe
        plot.viewport().installEventFilter(self)

    def eventFilter(self, watched, event):
        if event.type() is QEvent.Type.Paint:
            self.seen.append(self._describe())
        return False


class Ours:
    def __init__(self):
        feed = LiveFeed()
        feed.signal = self._signal = LiveSignal(SignalInfo(CHANNELS, RATE_HZ))
        self.window = TracesPanel(feed)
        self.paints = Paints(self.window.plot.widget)

    def take(self, chunk):
        self._signal.hear(chunk)
        self._signal.update()
        self.window.refresh()


class Peer:
    def __init__(self):
        self._recent = SignalWindow(len(CHANNELS), WINDOW_SAMPLES, band_pass(1, 40, RATE_HZ, 2))
        self.window = pg.PlotWidget()
        self.window.setRange(xRange=(-WINDOW_S, 0), yRange=(-100 * len(CHANNELS), 100), padding=0)
        self._curves = [self.window.plot(pen=pg.mkPen(LIGHT.accent, width=1)) for _ in CHANNELS]
        for row, curve in enumerate(self._curves):
            curve.setPos(0, -100 * row)
        self.paints = Paints(self.window)

    def take(self, chunk):
        self._recent.append(chunk.samples_uv, chunk.times_s)
        times_s = self._recent.times_s - chunk.times_s[-1]
        for curve, samples_uv in zip(self._curves, self._recent.samples_uv, strict=True):
            curve.setData(times_s, samples_uv)


def chunks():
    """A windowful, and then a frame's worth at a time."""
    noise_uv = np.random.default_rng(0).normal(0, 60, (len(CHANNELS), WINDOW_SAMPLES))
    start, count = 0, WINDOW_SAMPLES
    while True:
        numbers = np.arange(start, start + count)
        flashes = [
            Marker(own / RATE_HZ, "stimulus/other" if own % 6 else "stimulus/target")
            for own in numbers[numbers % 167 == 0]
        ]
        samples_uv = noise_uv[:, numbers % WINDOW_SAMPLES].astype(np.float32)
        yield Chunk(samples_uv, numbers / RATE_HZ, tuple(flashes))
        start, count = start + count, FRAME_SAMPLES


def frames_a_second(view, stream):
    view.window.show()
    wait(0.2)
    frames, began_s = 0, time.perf_counter()
    while (spent_s := time.perf_counter() - began_s) < TURN_S:
        view.paints.seen.clear()
        view.take(next(stream))
        while not view.paints.seen:
            QApplication.processEvents()
            assert time.perf_counter() - began_s < 30, "New samples were not painted."
        view.window.cursor().pos()  # A round trip: the screen has dealt with the frame.
        frames += 1
    view.window.hide()
    return frames / spent_s


def wait(duration_s):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * duration_s), loop.quit)
    loop.exec()


def in_the_console(folder):
    """Frames a second, and the share of a core that the window's thread took."""
    visit = Visit(live_rig(), folder, Settings())
    try:
        console = Console(visit)
        console.show()
        console.go_to("connect")
        visit.connect(lambda: SimulatedSource(Subject(channels=CHANNELS, rate_hz=RATE_HZ), now_s))
        wait(WINDOW_S)
        plot = console.step("connect").findChild(TracesPanel).plot
        paints = Paints(plot.widget, lambda: plot.picture.right_edge_s)
        began_s, used_s = time.perf_counter(), time.thread_time()
        wait(WATCHED_S)
        spent_s = time.perf_counter() - began_s
        console.close()
        return len(set(paints.seen)) / spent_s, (time.thread_time() - used_s) / spent_s
    finally:
        visit.close()


def compare():
    apply_theme(LIGHT)
    sides = [(Ours(), chunks()), (Peer(), chunks())]
    for view, stream in sides:
        view.window.resize(*SIZE_PX)
        view.take(next(stream))
    turns = [[frames_a_second(*side) for side in sides] for _ in range(TURNS)]
    ours, peer = map(median, zip(*turns, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        real, share = in_the_console(Path(folder))
    return [
        Figure(
            "Live traces, 64 channels at 1 kHz, 10 s wide",
            f"{ours:.0f} frames/s",
            f"{peer:.1f} (a pyqtgraph curve each)",
            "30, and 3 times the peer",
            ours >= max(30, 3 * peer),
        ),
        Figure(
            "The same in the console, on its timer (simulated)",
            f"{real:.1f} frames/s, {share:.0%} of a core",
            target="30",
            met=real >= 30,
        ),
    ]


def measure():
    with virtual_screen() as variables:
        os.environ.update(variables)
        application = QApplication(["evoke"])
        try:
            return compare()
        finally:
            sip.delete(application)  # Qt ends the process if its screen goes first.
