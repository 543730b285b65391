"""What the operator sees of the feedback bar, and of the trials' results."""

from itertools import chain, repeat

from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import QBoxLayout, QFormLayout, QWidget

from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.widgets import Panel, column, label, row
from app.protocols.imagery.bar import Practice
from app.session import imagery
from app.session.visit import Visit
from assets.translations import tr
from stimuli.imagery.commands import CLASSES, Look, bar_lengths, class_name, in_order
from stimuli.imagery.painting import paint_look


def practice_of(visit: Visit) -> Practice:
    """Before any run, an empty one with the model's classes."""
    stored = visit.models.get(imagery.PARADIGM)
    return visit.state(Practice) or Practice(
        tuple(stored.model.settings["classes"]) if stored else ()
    )


class _Mirror(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.look = Look({})
        self.setMinimumSize(300, 260)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            paint_look(painter, self.width(), self.height(), self.look)


class BarPanel(Panel):
    """Unlike the subject's bar, it also moves between trials."""

    period_s = 0.05

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self.mirror = _Mirror()
        self._command = label(role="quiet", wrap=False)
        super().__init__(tr("Feedback bar"), self.mirror, self._command)

    def refresh(self) -> None:
        state = practice_of(self._visit)
        if not self._visit.running:
            state = Practice(state.classes)
        look = Look(dict.fromkeys(state.classes, 0.0) | bar_lengths(state.scores), state.cue)
        if look != self.mirror.look:
            self.mirror.look = look
            self.mirror.update()
        name = class_name(state.command or "")
        self._command.setText(tr("Command: {name}", name=name) if name else "")


class ResultsPanel(Panel):
    period_s = 0.2

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._whole, self._latest = label(role="title"), label()
        self._rows = [(label(role="quiet"), label(wrap=False)) for _ in CLASSES]
        self._form = form = QFormLayout()
        for name, count in self._rows:
            form.addRow(name, count)
        super().__init__(tr("So far"), column(self._whole, form, self._latest, None))

    def refresh(self) -> None:
        state = practice_of(self._visit)
        self._whole.setText(_share([own.cue == own.result for own in state.attempts]))
        self._whole.setVisible(bool(state.attempts))
        cues = chain(in_order(state.classes), repeat(""))
        for (name, count), cue in zip(self._rows, cues, strict=False):
            name.setText(class_name(cue))
            hits = [own.result == cue for own in state.attempts if own.cue == cue]
            self._form.setRowVisible(name, bool(cue))
            count.setText(_share(hits) if cue else "")
        self._latest.setText(_latest(state))


def bar_panels(visit: Visit, feed: LiveFeed) -> QBoxLayout:
    above = row(BarPanel(visit), ResultsPanel(visit))
    above.setStretch(0, 2)
    above.setStretch(1, 1)
    panels = column(above, TracesPanel(feed))
    panels.setStretch(0, 3)
    panels.setStretch(1, 2)
    return panels


def _share(hits: list[bool]) -> str:
    return tr("{hits} of {trials} correct", hits=sum(hits), trials=len(hits)) if hits else "–"


def _latest(state: Practice) -> str:
    if state.unread:
        return tr("The last one could not be read. Check the electrodes.")
    if not state.attempts:
        return tr("No trial yet.")
    last = state.attempts[-1]
    words = tr(
        "Last trial: {cue}, read as {result}.",
        cue=class_name(last.cue),
        result=class_name(last.result or ""),
    )
    return f"{'✓' if last.cue == last.result else '✕'}  {words}"
