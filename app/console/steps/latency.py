"""Time the subject's screen with a photodiode."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt

from app.console.live import LiveFeed
from app.console.run_controls import RunControls
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.theme import theme
from app.console.widgets import NoticeLabel, Panel, choice, column, group, label, plot
from app.protocols.latency import Probing
from app.session.latency import measure, verdict
from app.session.visit import Visit
from assets.translations import tr
from processing.latency import LAGS_S, Latency
from processing.recording import SignalInfo


class LightPanel(Panel):
    """Each flash as the sensor saw it, with a line at the delay."""

    def __init__(self) -> None:
        self.latency: Latency | None = None
        self._drawn: Latency | None = None
        self._plot = plot(tr("Milliseconds after the marker"), tr("Brightness"))
        self._plot.setRange(xRange=(-20, 80), yRange=(-0.1, 1.1))
        super().__init__(tr("Light at each flash"), self._plot)

    def refresh(self) -> None:
        if self.latency is self._drawn:
            return
        self._drawn = self.latency
        self._plot.clear()
        if self.latency:
            for curve in self.latency.light:
                self._plot.plot(1000 * LAGS_S, curve, pen=pg.mkPen(theme().accent, width=1))
            delays_ms = 1000 * self.latency.delays_s
            dashes = pg.mkPen(theme().text, width=1, style=Qt.PenStyle.DashLine)
            self._plot.addLine(x=1000 * self.latency.delay_s, pen=dashes)
            self._plot.setXRange(min(delays_ms.min(), 0) - 20, delays_ms.max() + 50)


class LatencyStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Screen latency"))
        self._info: SignalInfo | None = None
        self.light = LightPanel()
        self.channel = choice(tr("The sensor's channel"), [])
        self.outcome = NoticeLabel()
        self._recalibrate = label(
            tr("A model calibrated with another delay needs calibrating again."), "quiet"
        )
        self._current = label(role="quiet")
        self._controls = RunControls(visit)
        self._measure = self.action(tr("Measure"), self._start, "primary")
        patch = SettingsForm(visit)
        patch.switch(tr("Show the patch in every task"), "display.photodiode")
        self._idle = group(
            column(
                label(tr("1. Tape a photodiode to the top right corner of the subject's screen.")),
                label(tr("2. Plug it into the amplifier, and choose its channel.")),
                self.channel,
                label(tr("3. Measure. The corner flashes slowly for 20 seconds.")),
                self._measure,
                self._current,
                patch,
                self.action(tr("Back to the signal"), lambda: self.leads_to.emit("signal")),
            )
        )
        self.lay_out(
            tr(
                "A screen lights up a little late. Measure this once for each screen and amplifier."
            ),
            [self.outcome, self._recalibrate, self._controls, self._idle],
            column(self.light),
        )

    @property
    def done(self) -> bool:
        return self.light.latency is not None

    def refresh(self) -> None:
        super().refresh()
        visit, latency = self.visit, self.light.latency
        info = visit.acquisition.info if visit.acquisition else None
        if info != self._info:
            self._info = info
            self._list_channels(info)
        state = visit.state(Probing) or Probing()
        self._controls.refresh(tr("Timing the screen"), state.shown, state.total)
        self._idle.setVisible(not visit.running)
        self._measure.setEnabled(not visit.busy)
        self.outcome.tell(verdict(latency) if latency else None)
        self._recalibrate.setVisible(bool(latency and visit.models))
        self._current.setText(
            tr("Markers are now moved by {ms:g} ms.", ms=visit.settings.timing.latency_ms)
        )

    def _list_channels(self, info: SignalInfo | None) -> None:
        """The likeliest come first."""
        self.channel.clear()
        if info:
            names = (*info.auxiliary, *info.eeg_channels)
            self.channel.addItems(sorted(names, key=lambda name: "photo" not in name.lower()))

    def _start(self) -> None:
        def measured(latency: Latency) -> None:
            self.light.latency = latency

        self.light.latency = None
        measure(self.visit, self.channel.currentText(), np.random.default_rng(), measured)
