"""Scrolling traces, with a mark at each flash."""

import numpy as np
import pyqtgraph as pg

from app.console.live import WINDOW_S, LiveFeed, LiveSignal
from app.console.theme import theme
from app.console.widgets import Panel, choice, plot
from assets.translations import tr


def peaks(samples: np.ndarray, times_s: np.ndarray, bins: int) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest value of each bin, so that drawing fewer points loses no spike."""
    width = times_s.size // bins
    if width < 3:
        return samples, times_s
    starts = np.arange(times_s.size % width, times_s.size, width)
    ends = [extreme.reduceat(samples, starts, axis=1) for extreme in (np.minimum, np.maximum)]
    return np.stack(ends, axis=-1).reshape(len(samples), -1), np.repeat(times_s[starts], 2)


class TracesPanel(Panel):
    period_s = 0.03

    def __init__(self, feed: LiveFeed) -> None:
        self._feed = feed
        self._signal: LiveSignal | None = None
        scales = [(f"{scale} µV", scale) for scale in (20, 50, 100, 200, 500, 2000)]
        self.scale = choice(tr("Scale"), scales, 100)
        self.scale.setToolTip(tr("The voltage between one trace and the next"))
        bands = [(f"{low:g}–{high:g} Hz", (low, high)) for low, high in ((1, 40), (1, 20), (5, 45))]
        self.band = choice(tr("Filter"), [*bands, (tr("Unfiltered"), None)], (1, 40))
        notches = [(tr("{hz} Hz notch", hz=hz), hz) for hz in (50, 60)]
        self.notch = choice(tr("Mains filter"), [(tr("No notch"), None), *notches])
        self._plot = plot(tr("Seconds"))
        super().__init__(tr("Signal"), self._plot, self.scale, self.band, self.notch)
        self._plot.setXRange(-WINDOW_S, 0, padding=0)
        self._plot.getAxis("left").setTicks([[]])
        # Pens wider than one pixel slow pyqtgraph a hundredfold.
        self.flash_marks = self._curve(theme().quiet)
        self.target_marks = self._curve(theme().target)
        self.curve = self._curve(theme().accent)
        for control in (self.band, self.notch):
            control.currentIndexChanged.connect(self._filter)

    def refresh(self) -> None:
        if self._feed.signal is not self._signal:
            self._follow(self._feed.signal)
        signal = self._signal
        if not signal or not signal.shown.times_s.size:
            return
        now_s, count = signal.shown.times_s[-1], len(signal.channels)
        bins = max(self._plot.width() // (2 if count <= 16 else 4), 50)
        samples_uv, times_s = peaks(signal.shown.samples_uv, signal.shown.times_s, bins)
        if self.band.currentData() is None:
            samples_uv = samples_uv - samples_uv.mean(axis=1, keepdims=True)
        heights = np.clip(np.nan_to_num(samples_uv) / self.scale.currentData(), -1, 1)
        joined = np.ones(heights.shape, bool)
        joined[:, -1] = False
        self.curve.setData(
            np.tile(times_s - now_s, count),
            (heights - np.arange(count)[:, None]).ravel(),
            connect=joined.ravel(),
        )
        floor = 0.2 - count
        for marks, target, top in (
            (self.flash_marks, False, floor + 0.03 * count),
            (self.target_marks, True, 0.8),
        ):
            at_s = [f.time_s - now_s for f in signal.flashes if bool(f.target) is target]
            marks.setData(np.repeat(at_s, 2), np.tile([floor, top], len(at_s)), connect="pairs")

    def _curve(self, colour: str) -> pg.PlotCurveItem:
        curve = pg.PlotCurveItem(pen=pg.mkPen(colour, width=1), skipFiniteCheck=True)
        self._plot.addItem(curve, ignoreBounds=True)
        return curve

    def _follow(self, signal: LiveSignal | None) -> None:
        self._signal = signal
        for curve in (self.curve, self.flash_marks, self.target_marks):
            curve.clear()
        ticks = [(-row, name) for row, name in enumerate(signal.channels if signal else ())]
        self.period_s = max(0.03, len(ticks) / 640)  # Many traces must not crowd out the controls.
        self._plot.getAxis("left").setTicks([ticks[:: 1 + len(ticks) // 17]])
        self._plot.setYRange(0.2 - len(ticks), 0.8, padding=0)
        self._filter()

    def _filter(self) -> None:
        if self._signal:
            self._signal.show_band(self.band.currentData(), self.notch.currentData())
