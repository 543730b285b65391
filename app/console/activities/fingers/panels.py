"""Predicted against true traces, as the operator sees them."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtWidgets import QBoxLayout

from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.theme import theme
from app.console.widgets import Panel, column, label, plot
from app.protocols.fingers.following import SHOWN_S, HandState
from app.session.visit import Visit
from assets.translations import tr
from processing.errors import DataError
from processing.fingers.features import STEP_S
from processing.fingers.live import PARADIGM, flexion, targets_of
from processing.model_file import Model

_SPACING = 1.5
"""Between two traces, in full flexions."""


class _Comparison(Panel):
    """One row for each target: the true trace as an area, and the predicted one as a line."""

    def __init__(self, visit: Visit, title: str) -> None:
        self._plot = plot(tr("Seconds"))
        super().__init__(
            title, self._plot, label(tr("Line: predicted. Shaded: true."), "quiet", wrap=False)
        )
        self._visit = visit
        self._model: Model | None = None
        self.curves: list[tuple[pg.PlotCurveItem, pg.PlotCurveItem]] = []
        self._lay_out(None)

    def _current_model(self) -> Model | None:
        stored = self._visit.models.get(PARADIGM)
        return stored.model if stored else None

    def _lay_out(self, model: Model | None) -> None:
        try:
            names = targets_of(model) if model else ()
        except DataError:  # Starting a task says so.
            names = ()
        self._model, shade = model, pg.mkColor(theme().quiet)
        shade.setAlpha(90)
        self._plot.clear()
        self.curves = [
            (
                pg.PlotCurveItem(pen=pg.mkPen(shade), brush=shade, fillLevel=-_SPACING * row),
                pg.PlotCurveItem(pen=pg.mkPen(theme().accent, width=1)),
            )
            for row in range(len(names))
        ]
        for curve in (own for pair in self.curves for own in pair):
            self._plot.addItem(curve, ignoreBounds=True)
        ticks = [(0.4 - _SPACING * row, name[:16]) for row, name in enumerate(names)]
        self._plot.getAxis("left").setTicks([ticks])
        self._plot.setYRange(1.1 - _SPACING * max(len(names), 1), 1.3, padding=0)

    def _draw(self, times_s: np.ndarray, true: np.ndarray, predicted: np.ndarray) -> None:
        """Both are (steps, targets)."""
        assert self._model
        heights = [flexion(self._model, own).clip(-0.4, 1.3) for own in (true, predicted)]
        for row, pair in enumerate(self.curves):
            for curve, own in zip(pair, heights, strict=True):
                curve.setData(times_s, own[:, row] - _SPACING * row, connect="finite")


class HeldOutPanel(_Comparison):
    period_s = 0.3

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, tr("Calibration, cross-validated"))
        self._plot.setXRange(0, 2 * SHOWN_S, padding=0)

    def refresh(self) -> None:
        if (model := self._current_model()) is not self._model:
            self._lay_out(model)
            if model and self.curves:
                true, predicted = model.arrays["held_out"]
                self._draw(STEP_S * np.arange(true.shape[1]), true.T, predicted.T)


class PredictionPanel(_Comparison):
    period_s = 0.1

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, tr("Predicted movement"))
        self._plot.setXRange(-SHOWN_S, 0, padding=0)
        self._drawn: HandState | None = None

    def refresh(self) -> None:
        state = self._visit.state(HandState)
        model = state.model if state else self._current_model()
        if model is not self._model:
            self._lay_out(model)
        if state and state.recent and state is not self._drawn:
            self._drawn, recent = state, state.recent
            self._draw(
                np.array([own.time_s for own in recent]) - recent[-1].time_s,
                np.array([own.true for own in recent]),
                np.array([own.values for own in recent]),
            )


def above_signal(panel: Panel, feed: LiveFeed) -> QBoxLayout:
    panels = column(panel, TracesPanel(feed))
    panels.setStretch(0, 5)
    panels.setStretch(1, 4)
    return panels


def tally_words(visit: Visit) -> str:
    state = visit.state(HandState)
    if not state or not state.trials:
        return ""
    return tr(
        "The cued finger moved most in {hits} of {trials} trials.",
        hits=state.hits,
        trials=state.trials,
    )
