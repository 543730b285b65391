"""Target and non-target averages, which build up during calibration."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt

from app.console.live import EPOCH_S, LiveFeed, LiveSignal
from app.console.theme import theme
from app.console.widgets import Panel, choice, column, label, plot, row
from assets.translations import tr


class AveragesPanel(Panel):
    period_s = 0.3

    def __init__(self, feed: LiveFeed) -> None:
        self._feed = feed
        self._signal: LiveSignal | None = None
        self._drawn: object = None
        self.channel = choice(tr("Channel"), [])
        self._plot = plot(tr("Time after the flash (ms)"), "µV")
        self._keys = {target: label(wrap=False) for target in (True, False)}
        self._keys[True].setStyleSheet(f"color: {theme().target}")
        self._keys[False].setStyleSheet(f"color: {theme().accent}")
        legend = row(None, self._keys[True], self._keys[False], None)
        super().__init__(tr("Average response"), column(self._plot, legend), self.channel)
        self._plot.setXRange(0, 1000 * EPOCH_S, padding=0.01)
        dashed = pg.mkPen(theme().accent, style=Qt.PenStyle.DashLine)
        self.curves = {
            False: self._plot.plot(pen=dashed, antialias=True),
            True: self._plot.plot(pen=pg.mkPen(theme().target), antialias=True),
        }

    def refresh(self) -> None:
        signal = self._feed.signal
        if signal is not self._signal:
            self._signal = signal
            self.channel.clear()
            self.channel.addItems(signal.channels if signal else ())
            self.channel.setCurrentText("Cz")
        counts = signal.averages.counts if signal else {True: 0, False: 0}
        drawn = signal and signal.averages, dict(counts), self.channel.currentIndex()
        if drawn == self._drawn:
            return
        self._drawn = drawn
        self._keys[True].setText(tr("── Target ({count})", count=counts[True]))
        self._keys[False].setText(tr("- - Other ({count})", count=counts[False]))
        reach_uv = 4.0
        for target, curve in self.curves.items():
            if not signal or not counts[target]:
                curve.clear()
                continue
            mean_uv = signal.averages.mean_uv(target)[self.channel.currentIndex()]
            curve.setData(1000 * np.arange(mean_uv.size) / signal.info.rate_hz, mean_uv)
            reach_uv = max(reach_uv, 2 * np.ceil(np.abs(mean_uv).max() / 2))
        self._plot.setYRange(-reach_uv, reach_uv)
