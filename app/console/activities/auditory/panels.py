"""What the operator sees of a selection by ear."""

from PyQt6.QtWidgets import QBoxLayout, QGridLayout, QProgressBar

from app.console.live import LiveFeed
from app.console.panels.traces import TracesPanel
from app.console.widgets import Panel, column, label, row
from app.protocols.auditory.listening import Listened
from app.protocols.auditory.settings import MOST_SOUNDS
from app.report.auditory_words import outcome, result_text
from app.session.visit import Visit
from assets.translations import tr
from processing.auditory.rounds import spelled

_ROWS = 5


def listened(visit: Visit) -> Listened:
    return visit.state(Listened) or Listened()


def answered(visit: Visit) -> Listened:
    """The same, unless the last task was a calibration."""
    return Listened() if visit.run and visit.run.task.calibrating else listened(visit)


def progress(state: Listened) -> tuple[str, int, int]:
    """In words; then how much is done, of how much."""
    done, total = len(state.past), state.total
    words = tr("Listening")
    if total:
        words = tr("Round {number} of {total}", number=min(done + 1, total), total=total)
    if state.underruns:
        words += "\n" + tr("The sound broke off {count} time(s).", count=state.underruns)
    return words, done, total


class ChoicesPanel(Panel):
    """How likely each choice is, so far."""

    period_s = 0.1

    def __init__(self, visit: Visit) -> None:
        self._visit, self._question, grid = visit, label(), QGridLayout()
        super().__init__(tr("Sounds, from left to right"), column(self._question, grid, None))
        self._lines = [(label(), QProgressBar(), label(wrap=False)) for _ in range(MOST_SOUNDS)]
        for line, (name, bar, share) in enumerate(self._lines):
            bar.setTextVisible(False)
            share.setMinimumWidth(44)
            for place, cell in enumerate((name, bar, share)):
                grid.addWidget(cell, line, place)
        grid.setColumnStretch(0, 2)
        grid.setColumnStretch(1, 3)

    def refresh(self) -> None:
        state = answered(self._visit)
        # What a stopped question leaves on show would pass for its answer.
        offer = state.offer if self._visit.running else None
        self._question.setText(offer.question if offer else tr("Nothing is being asked."))
        for line, (name, bar, share) in enumerate(self._lines):
            for cell in (name, bar, share):
                cell.setVisible(bool(offer and line < len(offer.names)))
            if offer and line < len(offer.names):
                chance = state.probabilities.get(offer.names[line], 0.0)
                name.setText(offer.meaning(offer.names[line]))
                bar.setValue(round(100 * chance))
                share.setText(f"{chance:.0%}" if state.probabilities else "")


class AnswersPanel(Panel):
    period_s = 0.2

    def __init__(self, visit: Visit) -> None:
        self._visit, grid = visit, QGridLayout()
        self._text, self._outcome = label(role="figure"), label(role="quiet")
        super().__init__(tr("Answers, latest first"), column(self._text, grid, None, self._outcome))
        self._lines = [(label(role="heading"), label()) for _ in range(_ROWS)]
        for line, cells in enumerate(self._lines):
            for place, cell in enumerate(cells):
                grid.addWidget(cell, line, place)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 2)

    def refresh(self) -> None:
        past = answered(self._visit).past
        self._text.setText(spelled(past)[-24:])
        self._text.setVisible(bool(self._text.text()))
        self._outcome.setText(outcome(past) if past else tr("No answer yet."))
        for age, (result, question) in enumerate(self._lines, 1):
            result.setText(result_text(past[-age]) if age <= len(past) else "")
            question.setText(past[-age].question if age <= len(past) else "")


def answer_panels(visit: Visit, feed: LiveFeed) -> QBoxLayout:
    above = row(ChoicesPanel(visit), AnswersPanel(visit))
    above.setStretch(0, 1)
    above.setStretch(1, 1)
    panels = column(above, TracesPanel(feed))
    panels.setStretch(1, 1)
    return panels
