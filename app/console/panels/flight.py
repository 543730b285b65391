"""The game as the operator sees it: a still picture of the ship, and each class's score."""

import pyqtgraph as pg
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import QWidget

from app.console.theme import theme
from app.console.widgets import Panel, label, plot
from app.protocols.game import HISTORY_S, Flight
from app.session.visit import Visit
from assets.translations import tr
from processing.markers import REST
from stimuli.spaceship.commands import View
from stimuli.spaceship.painting import paint_overview

_LINES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DashDotLine)


def flight_of(visit: Visit) -> Flight:
    return visit.state(Flight) or Flight()


def class_name(name: str) -> str:
    return tr("Rest") if name == REST else f"{name} Hz"


class _Overview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.flight = Flight()
        self.setMinimumSize(340, 160)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            view = self.flight.view or View()
            paint_overview(painter, self.width(), self.height(), view, self.flight.steer)


class ShipPanel(Panel):
    period_s = 0.1

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._overview = _Overview()
        self._score = label(role="quiet", wrap=False)
        super().__init__(tr("Ship"), self._overview, self._score)

    def refresh(self) -> None:
        flight, drawn = flight_of(self._visit), self._overview.flight
        view = flight.view or View()
        self._score.setText(
            tr(
                "{hits} of {targets} hit, {seconds:.0f} s",
                hits=view.hits,
                targets=flight.targets,
                seconds=view.elapsed_s,
            )
        )
        self._overview.flight = flight
        if (flight.view, flight.steer) != (drawn.view, drawn.steer):
            self._overview.update()


class ScoresPanel(Panel):
    period_s = 0.1

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._plot = plot(tr("Seconds"))
        self._command = label(role="quiet", wrap=False)
        super().__init__(tr("Scores"), self._plot, self._command)
        self._plot.setRange(xRange=(-HISTORY_S, 0), yRange=(-0.02, 1.3), padding=0)
        self._plot.getAxis("left").setTicks([[(share, f"{share:g}") for share in (0, 0.5, 1)]])
        self._plot.addLegend(offset=(5, 1), colCount=4, labelTextColor=theme().text)
        self.curves: dict[str, pg.PlotDataItem] = {}
        self._drawn: object = None

    def refresh(self) -> None:
        decisions = flight_of(self._visit).decisions
        command = decisions[-1].command if decisions and self._visit.running else None
        self._command.setText(tr("Command: {name}", name=class_name(command)) if command else "")
        if decisions is self._drawn:
            return
        self._drawn = decisions
        names = list(decisions[-1].scores) if decisions else []
        if names != list(self.curves):
            self._plot.clear()
            colours = (theme().accent, theme().target, theme().good)
            self.curves = {}
            for number, name in enumerate(names):
                pen = pg.mkPen(colours[number % 3], style=_LINES[number % 3])
                if name == REST:
                    pen = pg.mkPen(theme().quiet, style=Qt.PenStyle.DotLine)
                self.curves[name] = self._plot.plot(pen=pen, name=class_name(name))
        ages_s = [own.time_s - decisions[-1].time_s for own in decisions]
        for name, curve in self.curves.items():
            curve.setData(ages_s, [own.scores[name] for own in decisions])
