"""Is the old calibration still good? Scores it on a minute of fresh trials, and advises."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from app.notice import Notice
from app.session.jobs import evaluate_file
from app.session.run import Run
from app.session.visit import Visit
from assets.translations import tr

REUSABLE_AUC = 0.8
"""In the published study of old calibrations, reuse held at about this AUC or above."""
_SALVAGEABLE_AUC = 0.65
_CHANCE_FALL = 0.03


@dataclass(frozen=True)
class Check:
    recording: Path
    fresh_auc: float
    stored_auc: float

    @property
    def advice(self) -> Literal["keep", "top up", "recalibrate"]:
        if self.fresh_auc < _SALVAGEABLE_AUC:
            return "recalibrate"
        as_good_as_ever = self.fresh_auc >= self.stored_auc - _CHANCE_FALL
        return "keep" if as_good_as_ever or self.fresh_auc >= REUSABLE_AUC else "top up"

    @property
    def notice(self) -> Notice:
        words = {
            "keep": tr("Keep the model: it still works."),
            "top up": tr("Top it up: it has slipped, and a short calibration should mend it."),
            "recalibrate": tr("Recalibrate: it no longer fits. Check the electrodes first."),
        }[self.advice]
        return Notice("good" if self.advice == "keep" else "warning", f"{words} {self.figures}")

    @property
    def figures(self) -> str:
        return tr(
            "AUC today {fresh:.2f}, at calibration {stored:.2f}.",
            fresh=self.fresh_auc,
            stored=self.stored_auc,
        )


def score(visit: Visit, then: Callable[[Check], None], run: Run) -> None:
    """Follows a task named `check`."""
    if not run.task.protocol.finished:
        visit.notice = Notice("info", tr("The check was stopped too early to tell."))
        return
    model = visit.model(run.task.about["paradigm"])

    def scored(auc: float) -> None:
        then(Check(run.path, auc, model.scores["auc"]))
        visit.log(run, {"auc": auc})

    visit.in_worker(tr("Scoring the model…"), partial(evaluate_file, run.path, model), scored)
