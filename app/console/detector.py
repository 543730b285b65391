"""Calibrates the error detector, and says whether it would help this person."""

import numpy as np
from PyQt6.QtWidgets import QWidget

from app.console.widgets import NoticeLabel, button, column
from app.notice import Notice
from app.session import feedback
from app.session.visit import Visit
from assets.translations import tr
from processing.errp.rates import advice, speed_gain


class DetectorControls(QWidget):
    def __init__(self, visit: Visit) -> None:
        super().__init__()
        self._visit = visit
        self._outcome = NoticeLabel()
        start = button(
            tr("Calibrate the error detector (5 min)"),
            lambda: visit.attempt(lambda: feedback.calibrate(visit, np.random.default_rng())),
        )
        self.setLayout(column(self._outcome, start))

    def refresh(
        self, error_rate: float | None = None, selection_s: float | None = None, wait_s: float = 0.0
    ) -> None:
        """The advice needs the task's own error rate, and the time that a selection takes."""
        stored = self._visit.models.get(feedback.PARADIGM)
        if not stored:
            self._outcome.tell(None)
            return
        scores = stored.model.scores
        if not scores["better_than_chance"]:
            self._outcome.tell(Notice("problem", tr("No reaction to errors was found.")))
            return
        words = tr(
            "The error detector catches {f:.0%} of wrong results and passes {c:.0%} of right ones.",
            f=scores["f"],
            c=scores["c"],
        )
        if error_rate is None or selection_s is None:
            self._outcome.tell(Notice("info", words))
            return
        gain = speed_gain(error_rate, scores["c"], scores["f"], selection_s, wait_s)
        self._outcome.tell(Notice("good" if gain > 1 else "info", f"{advice(gain)} {words}"))
