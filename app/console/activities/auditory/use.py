"""Ask questions, offer a menu, or let the subject spell, by ear."""

import numpy as np
from PyQt6.QtWidgets import QLineEdit, QPlainTextEdit

from app.console.activities.auditory.panels import answer_panels, answered, progress
from app.console.activities.use import UseStep
from app.console.live import LiveFeed
from app.console.settings_form import SettingsForm
from app.console.widgets import Fold, choice, column, group, label
from app.protocols.auditory import plans
from app.session import auditory
from app.session.visit import Visit
from assets.translations import tr

_SIMULATED_TEXT = "hello"


class AskStep(UseStep):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, auditory.PARADIGM, tr("Ask"), tr("Start the sounds"))
        self.questions = _lines(tr("Questions, one on each line"))
        self.menu_question = _line(tr("Question (optional)"))
        self.items = _lines(tr("Two to six items, one on each line"))
        self.items.setPlainText("\n".join(visit.settings.auditory.menu))
        self.goal = _line(tr("Text to copy (optional)"))
        known = tr("Ten questions that anybody can answer show whether answers can be trusted.")
        self._pages = {
            "known": group(column(label(known, "quiet"))),
            "questions": group(column(self.questions)),
            "menu": group(column(self.menu_question, self.items)),
            "spelling": group(column(self.goal)),
        }
        titles = tr("Known questions"), tr("Yes or no"), tr("Menu"), tr("Spelling")
        self.mode = choice(tr("What to ask"), zip(titles, self._pages, strict=True))
        form = SettingsForm(visit)
        form.switch(tr("Answer only if listening"), "auditory.needs_attention")
        form.number(tr("Certainty"), "auditory.threshold", decimals=3, step=0.005)
        form.number(tr("Most repetitions"), "auditory.repetitions")
        self.assemble(
            tr(
                "A voice asks the question and says which sound means what. The subject "
                "silently counts the sound of their answer."
            ),
            [self.mode, *self._pages.values()],
            [Fold(tr("When to answer"), form)],
            answer_panels(visit, feed),
        )

    @property
    def done(self) -> bool:
        return bool(answered(self.visit).past) and not self.visit.running

    def refresh(self) -> None:
        super().refresh()
        for mode, page in self._pages.items():
            page.setVisible(mode == self.mode.currentData())

    def progress(self) -> tuple[str, int, int]:
        return progress(answered(self.visit))

    def start(self) -> None:
        rng = np.random.default_rng()
        plan = self._plan(rng)
        if simulator := self.visit.simulator:
            simulator.intend(_SIMULATED_TEXT)
        auditory.ask(self.visit, plan, rng)

    def _plan(self, rng: np.random.Generator) -> plans.Plan:
        match self.mode.currentData():
            case "questions":
                return plans.questions(self.questions.toPlainText().splitlines())
            case "menu":
                items = self.items.toPlainText().splitlines()
                plan = plans.menu(self.menu_question.text(), items)
                self.visit.settings = self.visit.settings.changed("auditory.menu", items)
                return plan
            case "spelling":
                return plans.spelling(self.goal.text())
        return plans.known_questions(rng)


def _line(name: str) -> QLineEdit:
    made = QLineEdit()
    made.setPlaceholderText(name)
    made.setAccessibleName(name)
    return made


def _lines(name: str) -> QPlainTextEdit:
    made = QPlainTextEdit()
    made.setPlaceholderText(name)
    made.setAccessibleName(name)
    made.setTabChangesFocus(True)
    made.setFixedHeight(130)
    return made
