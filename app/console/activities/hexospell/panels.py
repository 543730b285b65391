"""What the operator sees of Hex-o-Spell: the text, the subject's screen and the decisions."""

from dataclasses import replace

from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import QBoxLayout, QProgressBar, QWidget

from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.panels.writing import TextPanel
from app.console.widgets import Panel, column, label, row
from app.protocols.hexospell.state import HexWriting
from app.session.visit import Visit
from assets.translations import tr
from stimuli.hexospell.commands import View
from stimuli.hexospell.painting import paint_view
from stimuli.imagery.commands import CLASSES, class_name, in_order

_SHOWN_CHARACTERS = 40


def hex_writing_of(visit: Visit) -> HexWriting:
    return visit.state(HexWriting) or HexWriting()


class _Mirror(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view = View()
        self.setMinimumSize(360, 360)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            paint_view(painter, self.width(), self.height(), self.view)


class HexagonsPanel(Panel):
    period_s = 0.05

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self.mirror = _Mirror()
        super().__init__(tr("Hexagons"), self.mirror)

    def refresh(self) -> None:
        view = hex_writing_of(self._visit).view
        view = replace(view, board=replace(view.board, text="", goal="", hint=""))
        if not self._visit.running:
            view = View(message=tr("The hexagons appear here."))
        if view != self.mirror.view:
            self.mirror.view = view
            self.mirror.update()


class DecisionsPanel(Panel):
    period_s = 0.1

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._command, self._recorded = label(role="quiet", wrap=False), label(role="quiet")
        self._hint = label(role="quiet")
        self._bars = [(label(wrap=False), QProgressBar()) for _ in CLASSES]
        for name, bar in self._bars:
            name.setMinimumWidth(100)
            bar.setTextVisible(False)
        body = column(*(row(*own) for own in self._bars), self._hint, self._recorded)
        super().__init__(tr("Decisions"), body, self._command)

    def refresh(self) -> None:
        state = hex_writing_of(self._visit)
        names = in_order(tuple(state.scores)) if self._visit.running else ()
        scores = [(own, state.scores[own]) for own in names]
        hint = state.view.board.hint if scores else tr("Nothing is being decoded.")
        self._hint.setText(hint)
        self._hint.setVisible(bool(hint))
        for place, (name, bar) in enumerate(self._bars):
            name.setVisible(place < len(scores))
            bar.setVisible(place < len(scores))
            if place < len(scores):
                name.setText(class_name(scores[place][0]))
                bar.setValue(round(100 * scores[place][1]))
        command = class_name(state.command or "")
        self._command.setText(tr("Command: {name}", name=command) if command and scores else "")
        recorded = (state.recorded or "")[-_SHOWN_CHARACTERS:]
        self._recorded.setText(tr("Written at the time: {text}", text=recorded))
        self._recorded.setVisible(state.recorded is not None)


def hexagon_panels(visit: Visit, feed: LiveFeed) -> QBoxLayout:
    beside = column(DecisionsPanel(visit), TracesPanel(feed))
    beside.setStretch(1, 1)
    below = row(HexagonsPanel(visit), beside)
    below.setStretch(0, 1)
    below.setStretch(1, 1)
    panels = column(TextPanel(visit), below)
    panels.setStretch(1, 1)
    return panels
