"""A person's activities side by side, in bits a minute."""

from collections.abc import Callable

from PyQt6.QtWidgets import QGridLayout, QProgressBar

from app.activities import ACTIVITIES
from app.console.widgets import Panel, column, label
from app.session.history import Entry
from app.session.profiles import Profile
from app.session.suitability import LEAST_USEFUL, advice, standings
from assets.translations import tr


class SuitabilityPanel(Panel):
    period_s = 0.1

    def __init__(self, profile: Callable[[], Profile | None]) -> None:
        self._profile = profile
        self._drawn: list[Entry] | None = None
        self.advice = label()
        self.rows = [(label(wrap=False), QProgressBar(), label(wrap=False)) for _ in ACTIVITIES]
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for number, (title, bar, words) in enumerate(self.rows):
            bar.setTextVisible(False)
            for place, part in enumerate((title, bar, words)):
                grid.addWidget(part, number, place)
        super().__init__(tr("Which way suits this person?"), column(self.advice, grid))

    def refresh(self) -> None:
        profile = self._profile()
        history = profile.history if profile else []
        if history == self._drawn:
            return
        self._drawn, ranked = history, standings(history)
        self.advice.setText(advice(ranked))
        for number, parts in enumerate(self.rows):
            for part in parts:
                part.setVisible(number < len(ranked))
        for (title, bar, words), standing in zip(self.rows, ranked, strict=False):
            title.setText(standing.title)
            words.setText(standing.words)
            bar.setAccessibleName(standing.title)
            full = max(ranked[0].bits_per_minute, LEAST_USEFUL)
            bar.setValue(round(100 * standing.bits_per_minute / full))
