"""A person's accuracy, speed and game time over the days, and their past tasks."""

from collections.abc import Callable

import pyqtgraph as pg
from PyQt6.QtWidgets import QListWidget

from app.activities import ACTIVITIES
from app.console.theme import theme
from app.console.widgets import Panel, column, plot, row
from app.session.history import Entry
from app.session.profiles import Profile
from app.task_names import task_names
from assets.translations import tr

_DAY_S = 86_400


def describe(entry: Entry) -> str:
    figures = {
        "auc": lambda value: f"AUC {value:.2f}",
        "accuracy": lambda value: tr("{share:.0%} right", share=value),
        "symbols_per_minute": lambda value: tr("{rate:.1f} symbols a minute", rate=value),
        "bits_per_minute": lambda value: tr("{rate:.1f} bits a minute", rate=value),
        "correlation": lambda value: tr("correlation {value:.2f}", value=value),
        "seconds": lambda value: f"{value:.1f} s",
        "simulated": lambda value: tr("simulated"),
    }
    found = ", ".join(
        word(entry.figures[key]) for key, word in figures.items() if key in entry.figures
    )
    task = task_names().get(entry.task, entry.task)
    if entry.task in ("calibration", "check") and entry.activity in ACTIVITIES:
        task += f" ({ACTIVITIES[entry.activity].title()})"
    return f"{entry.when:%Y-%m-%d %H:%M}   {task}   {found}"


class HistoryPanel(Panel):
    period_s = 0.1

    def __init__(self, profile: Callable[[], Profile | None]) -> None:
        self._profile = profile
        self._drawn: list[Entry] | None = None
        titles = {
            "accuracy": tr("Letters right (%)"),
            "symbols_per_minute": tr("Symbols a minute"),
            "seconds": tr("Game time (s)"),
        }
        self._plots = {key: plot(left=title) for key, title in titles.items()}
        self.curves = {}
        for key, own in self._plots.items():
            own.setAxisItems({"bottom": pg.DateAxisItem()})
            colour = theme().accent
            self.curves[key] = own.plot(
                pen=colour, symbolBrush=colour, symbolPen=None, symbolSize=7
            )
        self._tasks = QListWidget()
        self._tasks.setAccessibleName(tr("Past tasks"))
        body = column(row(*self._plots.values()), self._tasks)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
        super().__init__(tr("History"), body)

    def refresh(self) -> None:
        profile = self._profile()
        history = profile.history if profile else []
        if history == self._drawn:
            return
        self._drawn = history
        self._tasks.clear()
        self._tasks.addItems(
            [*map(describe, reversed(history))]
            or [tr("Each session will be listed and plotted here.")]
        )
        days_s = [entry.when.timestamp() for entry in history]
        for key, own in self._plots.items():
            entries = [
                e for e in history if key in e.figures and e.task in ("copy", "free", "game")
            ]
            values = [entry.figures[key] * (100 if key == "accuracy" else 1) for entry in entries]
            self.curves[key].setData([entry.when.timestamp() for entry in entries], values)
            own.setYRange(0, 100 if key == "accuracy" else 1.1 * max(values, default=10))
            own.setVisible(bool(entries))
            if history:
                own.setXRange(min(days_s) - 2 * _DAY_S, max(days_s) + 2 * _DAY_S)
