"""What the operator sees of the cursor task: the court, and the hit rate over the sessions."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import Qt

from app.console.theme import theme
from app.console.widgets import Panel, column, label, plot
from app.protocols.cursor.state import CursorState
from app.session import cursor
from app.session.history import Entry
from app.session.visit import Visit
from assets.translations import tr

_TRAILS, _MOST_DATES = 8, 4
_BAR_WIDTH = 0.04


class CourtPanel(Panel):
    """The ball and its target, over the paths of the balls before it."""

    def __init__(self, visit: Visit) -> None:
        court, colours = plot(), theme()
        self._score = label(wrap=False)
        super().__init__(tr("The ball"), court, self._score)
        self._visit = visit
        self._drawn: CursorState | None = None
        court.hideAxis("bottom")
        court.getAxis("left").setTicks([[(1, tr("Top")), (-1, tr("Bottom"))]])
        court.setRange(xRange=(-0.02, 1 + _BAR_WIDTH), yRange=(-1.12, 1.12), padding=0)
        self._target = pg.BarGraphItem(
            x0=[1], width=_BAR_WIDTH, y0=[0], height=0, brush=colours.accent, pen=pg.mkPen(None)
        )
        court.addItem(self._target)
        self._trails = court.plot(pen=colours.line, connect="finite")
        self.path = court.plot(pen=colours.text)
        self._ball = court.plot(pen=None, symbolBrush=colours.text, symbolPen=None, symbolSize=14)

    def refresh(self) -> None:
        state = self._visit.state(CursorState) or CursorState()
        if state == self._drawn:
            return
        self._drawn, flight, score = state, state.flight, state.score
        self._score.setText(tr("{hits} of {trials} hit", **vars(score)) if score.trials else "")
        trails = [at for own in state.landed[-_TRAILS:] for at in (*own.path, (np.nan, np.nan))]
        self._trails.setData(np.reshape(trails, (-1, 2)))
        path = np.array(flight.path if flight else [(0.0, 0.0)])
        self.path.setData(path)
        self._ball.setData(path[-1:])
        self._target.setVisible(flight is not None)
        if flight:
            half = 1 / flight.launch.targets
            self._target.setOpts(y0=[flight.goal - half], height=2 * half)


class HitRatePanel(Panel):
    """One point for each of the person's games, beside what chance would give in it."""

    period_s = 0.2

    def __init__(self, visit: Visit) -> None:
        self._plot, colours = plot(left=tr("Hit rate (%)")), theme()
        self._caption = label(role="quiet")
        body = column(self._plot, self._caption)
        body.setStretch(0, 1)
        super().__init__(tr("Hit rate across sessions"), body)
        self._visit = visit
        self._drawn: list[Entry] | None = None
        self._plot.setYRange(0, 105, padding=0)
        dashed = pg.mkPen(colours.quiet, style=Qt.PenStyle.DashLine)
        self.chance = self._plot.plot(pen=dashed)
        self.rates = self._plot.plot(
            pen=colours.accent, symbolBrush=colours.accent, symbolPen=None, symbolSize=8
        )

    def refresh(self) -> None:
        games = cursor.sessions(self._visit)
        self._caption.setText(
            tr("Each point is one game. The dashed line is chance.")
            if self._visit.profile
            else tr("Choose a person to keep the hit rate from one session to the next.")
        )
        if games == self._drawn:
            return
        self._drawn, places = games, np.arange(len(games))
        self.rates.setData(places, [100 * own.figures["accuracy"] for own in games])
        chances = [100 * own.figures["chance"] for own in games]
        self.chance.setData(np.add.outer(places, (-0.5, 0.5)).ravel(), np.repeat(chances, 2))
        self._plot.setXRange(-0.5, max(len(games), 1) - 0.5, padding=0.08)
        dates = [(place, f"{own.when:%Y-%m-%d}") for place, own in enumerate(games)]
        self._plot.getAxis("bottom").setTicks([dates[:: -(1 + len(games) // _MOST_DATES)]])
