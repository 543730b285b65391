"""What the operator sees of the movement loop."""

from PyQt6.QtWidgets import QBoxLayout, QFormLayout, QGridLayout

from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.widgets import Panel, column, label, row
from app.protocols.movement import Attempt, LoopState
from app.report.movement_words import tally_facts
from app.session.visit import Visit
from assets.translations import tr
from processing.imagery.tally import Tally
from stimuli.movement.commands import speed_name

_ROWS = 6
_FACTS_WITHOUT_DETECTOR = 2


class AttemptsPanel(Panel):
    period_s = 0.2

    def __init__(self, visit: Visit) -> None:
        grid = QGridLayout()
        super().__init__(tr("Latest movements"), column(grid, None))
        self._visit = visit
        self._cells = [[label(wrap=False) for _ in range(3)] for _ in range(_ROWS)]
        headings = [label(text, "quiet") for text in (tr("Cued"), tr("Decoded"), tr("Outcome"))]
        for line, cells in enumerate([headings, *self._cells]):
            for place, cell in enumerate(cells):
                grid.addWidget(cell, line, place)

    def refresh(self) -> None:
        recent = (self._visit.state(LoopState) or LoopState()).recent[::-1]
        for line, cells in enumerate(self._cells):
            words = _words(recent[line]) if line < len(recent) else ("", "", "")
            for cell, text in zip(cells, words, strict=True):
                cell.setText(text)


class TallyPanel(Panel):
    period_s = 0.2

    def __init__(self, visit: Visit) -> None:
        self._form = form = QFormLayout()
        super().__init__(tr("So far"), form)
        self._visit = visit
        self._values = {name: label(wrap=False) for name, _ in tally_facts(Tally())}
        self._learned = label(wrap=False)
        for name, value in (*self._values.items(), (tr("Results learned from"), self._learned)):
            form.addRow(label(name, "quiet", wrap=False), value)

    def refresh(self) -> None:
        state = self._visit.state(LoopState) or LoopState()
        run = self._visit.run
        detecting = bool(run and run.task.about.get("detector"))
        for line, (name, value) in enumerate(tally_facts(state.tally)):
            self._values[name].setText(value)
            self._form.setRowVisible(line, detecting or line < _FACTS_WITHOUT_DETECTOR)
        self._learned.setText(str(state.learned))


def loop_panels(visit: Visit, feed: LiveFeed) -> QBoxLayout:
    above = row(AttemptsPanel(visit), TallyPanel(visit))
    above.setStretch(0, 1)
    above.setStretch(1, 1)
    panels = column(above, TracesPanel(feed))
    panels.setStretch(1, 1)
    return panels


def _words(attempt: Attempt) -> tuple[str, str, str]:
    sign = "✓" if attempt.cue == attempt.result else "✕"
    outcome = tr("Accepted") if attempt.accepted else tr("Withdrawn")
    return speed_name(attempt.cue), f"{sign}  {speed_name(attempt.result)}", outcome
