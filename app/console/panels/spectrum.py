"""The live spectrum."""

from collections.abc import Callable, Sequence

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt
from scipy.signal import welch

from app.console.live import LiveFeed
from app.console.theme import theme
from app.console.widgets import Panel, plot
from assets.translations import tr

_SPAN_S = 4.0
_HIGHEST_HZ = 65.0


def spectrum_db(samples_uv: np.ndarray, rate_hz: float) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies, and the channels' median power there, which a broken electrode cannot sway."""
    length = min(round(2 * rate_hz), samples_uv.shape[1])
    frequencies_hz, power = welch(np.nan_to_num(samples_uv), rate_hz, nperseg=length)
    shown = (frequencies_hz >= 1) & (frequencies_hz <= _HIGHEST_HZ)
    return frequencies_hz[shown], 10 * np.log10(np.median(power[:, shown], axis=0) + 1e-6)


class SpectrumPanel(Panel):
    period_s = 0.5

    def __init__(self, feed: LiveFeed, marks_hz: Callable[[], Sequence[float]] = tuple) -> None:
        self._feed = feed
        self._marks_hz = marks_hz
        self._marks: dict[float, pg.InfiniteLine] = {}
        self._drawn: object = None
        self._plot = plot(tr("Frequency (Hz)"), tr("Power (dB)"))
        super().__init__(tr("Spectrum"), self._plot)
        self._plot.setRange(xRange=(0, _HIGHEST_HZ), yRange=(-20, 25), padding=0)
        self.curve = self._plot.plot(pen=pg.mkPen(theme().accent), antialias=True)

    def refresh(self) -> None:
        signal = self._feed.signal
        if set(self._marks_hz()) != set(self._marks):
            self._mark()
        if (drawn := signal and (signal, signal.raw.appended)) == self._drawn:
            return
        self._drawn = drawn
        if not signal or signal.raw.times_s.size < signal.info.rate_hz:
            self.curve.clear()
            return
        rate_hz = signal.info.rate_hz
        recent_uv = signal.raw.samples_uv[:, -round(_SPAN_S * rate_hz) :]
        frequencies_hz, power_db = spectrum_db(recent_uv, rate_hz)
        self.curve.setData(frequencies_hz, power_db)
        if power_db.size:  # In steps of 10 dB, so that the axis stays still.
            low, high = min(power_db.min(), -20), max(power_db.max(), 20)
            self._plot.setYRange(10 * np.floor(low / 10), 10 * np.ceil(high / 10), padding=0.08)

    def _mark(self) -> None:
        for line in self._marks.values():
            self._plot.removeItem(line)
        pen = pg.mkPen(theme().target, style=Qt.PenStyle.DashLine)
        self._marks = {
            hz: self._plot.addLine(
                x=hz,
                pen=pen,
                label=f"{hz:g}",
                labelOpts={"position": 0.95 - 0.07 * (number % 2), "color": theme().text},
            )
            for number, hz in enumerate(self._marks_hz())
        }
