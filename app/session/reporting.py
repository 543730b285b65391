"""What a visit writes down: its report, and the history. Each function is a method of `Visit`."""

from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

from app.session.history import Entry
from app.session.home import unused_path
from app.session.jobs import report_files
from app.session.run import Run
from assets.translations import tr
from processing.model_file import Model

if TYPE_CHECKING:
    from app.session.visit import Visit


def write_report(visit: "Visit", model: Model, suffix: str = ".html") -> None:
    path = unused_path(visit.folder, "report", suffix)
    code, notes = (visit.profile.code, visit.profile.record.notes) if visit.profile else ("", "")
    work = partial(report_files, tuple(visit.recordings), model, path, code, notes)
    visit.in_worker(tr("Writing the report…"), work, partial(setattr, visit, "report"))


def log(visit: "Visit", run: Run, figures: dict[str, float]) -> None:
    """Put a finished task in the person's history."""
    if visit.profile and figures and run.task.for_subject:
        paradigm = run.task.about["paradigm"]
        stored = visit.models.get(paradigm)
        model = visit.profile.relative(stored.path) if stored else None
        recordings = tuple(filter(None, [visit.profile.relative(run.path)]))
        figures = figures | ({"simulated": 1.0} if run.task.about["simulated"] else {})
        visit.profile.add(
            Entry(datetime.now(), paradigm, run.task.name, recordings, model, figures)
        )
