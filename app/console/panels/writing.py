"""The text so far, its speed, and the symbols' probabilities as a heat map."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QFont
from PyQt6.QtWidgets import QGraphicsItem

from app.console.widgets import Panel, column, label, plot, row
from app.protocols.writing import Writing
from app.session.visit import Visit
from assets.translations import tr

_SHOWN_CHARACTERS = 90
_AHEAD = 20


def writing_of(visit: Visit) -> Writing:
    """What the last spelling task wrote."""
    state = visit.state(Writing)
    return state if state and visit.run and not visit.run.task.calibrating else Writing()


def _excerpt(text: str, reach: int) -> str:
    """As much as fits, up to `reach` at least. A cut must not look like a missing letter."""
    start = max(min(reach, len(text)) - _SHOWN_CHARACTERS, 0)
    end = start + _SHOWN_CHARACTERS
    return ("…" if start else "") + text[start:end] + ("…" if text[end:] else "")


class TextPanel(Panel):
    period_s = 0.1

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self.text = label(role="figure")
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setMinimumWidth(100)
        self.goal = label(role="quiet")
        self.rate = label(role="figure", wrap=False)
        self.rate.setAlignment(Qt.AlignmentFlag.AlignRight)
        unit = label(tr("correct symbols a minute"), "quiet", wrap=False)
        body = row(column(self.text, self.goal), column(self.rate, unit))
        body.setStretch(0, 1)
        super().__init__(tr("Text"), body)

    def refresh(self) -> None:
        writing = writing_of(self._visit)
        self.text.setText(_excerpt(writing.text, len(writing.text)))
        self.rate.setText(f"{writing.correct_per_minute:.1f}" if writing.symbols else "–")
        score = tr(
            "Asked for: {goal}  ·  {correct} of {count} right",
            goal=_excerpt(writing.goal_text, len(writing.text) + _AHEAD),
            correct=writing.correct,
            count=len(writing.symbols),
        )
        self.goal.setText(score if writing.goal else "")


class ProbabilityPanel(Panel):
    period_s = 0.1

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._plot = plot()
        self._best = label(role="quiet", wrap=False)
        super().__init__(tr("Likely symbols"), self._plot, self._best)
        for side in ("left", "bottom"):
            self._plot.hideAxis(side)
        self._plot.invertY()
        self._plot.setAspectLocked()
        self.image = pg.ImageItem(axisOrder="row-major", colorMap="cividis")
        self._plot.addItem(self.image)
        self._names: dict[str, pg.TextItem] = {}
        self._drawn: Writing | None = None

    def refresh(self) -> None:
        writing = writing_of(self._visit)
        if writing == self._drawn:
            return
        if not self._drawn or writing.rows != self._drawn.rows:
            self._lay_out(writing)
        self._drawn, chances = writing, writing.probabilities
        heat = np.array([[chances.get(symbol, 0.0) for symbol in line] for line in writing.rows])
        # The square root keeps the runners-up in sight.
        self.image.setImage(np.sqrt(heat), levels=(0, 1))
        for symbol, name in self._names.items():
            ink = QColor("black" if chances.get(symbol, 0.0) > 0.35 else "white")
            if ink != name.color:
                name.setColor(ink)
        best = max(chances, key=chances.__getitem__, default=None)
        # A suggestion that was just chosen has left the page.
        if best is None or best not in self._names:
            self._best.clear()
        else:
            self._best.setText(f"{writing.labels.get(best, best)}: {chances[best]:.0%}")

    def _lay_out(self, writing: Writing) -> None:
        rows = writing.rows
        for name in self._names.values():
            self._plot.removeItem(name)
        self._names = {}
        for y, line in enumerate(rows):
            for x, symbol in enumerate(line):
                text = writing.labels.get(symbol, symbol)[:8]
                name = self._names[symbol] = pg.TextItem(text, anchor=(0.5, 0.5))
                name.setFont(QFont(self.font().family(), 12 if text == symbol else 8))
                name.textItem.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
                name.setPos(x + 0.5, y + 0.5)
                self._plot.addItem(name)
        self._plot.setRange(xRange=(0, len(rows[0])), yRange=(0, len(rows)), padding=0)
