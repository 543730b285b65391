"""How a visit comes by its models. Each function is a method of `Visit`."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from app.errors import SessionError
from app.notice import Notice
from app.session.errands import nothing
from app.session.home import unused_path
from app.session.jobs import calibrate_files
from app.session.models import StoredModel, keep_model, models_of
from assets.translations import tr
from hardware.formats.reading import AS_STORED, ReadOptions
from processing.model_file import Model, load_model, save_model
from processing.paradigms import kind_of

if TYPE_CHECKING:
    from app.session.visit import Visit


def calibrate(
    visit: "Visit",
    paths: Sequence[Path],
    method: str,
    until_s: float | None = None,
    then: Callable[[], None] = nothing,
    *,
    reading: ReadOptions = AS_STORED,
    marked: bool = False,
    keep: bool = True,
    targets: Sequence[str] = (),
    window_s: float | None = None,
) -> None:
    """Train on recordings. Unless `keep`, they are not this person's."""
    path = unused_path(visit.folder, "model", ".model")

    def calibrated(model: Model) -> None:
        stored = visit.models[kind_of(model)] = StoredModel(model, path)
        if visit.profile and keep:
            keep_model(
                visit.profile, stored, paths, visit.simulated and paths[-1] in visit.recordings
            )
        then()

    work = partial(calibrate_files, tuple(paths), reading, marked, method, until_s, path)
    visit.in_worker(
        tr("Training the decoder…"),
        partial(work, targets=tuple(targets), window_s=window_s),
        calibrated,
    )


def open_model(visit: "Visit", path: Path, *, keep: bool = False) -> None:
    """With `keep`, it becomes this person's current model."""
    model = load_model(path)
    if keep and visit.profile and not visit.profile.relative(path):
        visit.take_model(model)
    else:
        _use(visit, StoredModel(model, path), keep)


def take_model(visit: "Visit", model: Model) -> None:
    """Store a model in a new file, and make it the current one."""
    path = unused_path(visit.folder, "model", ".model")
    save_model(model, path)
    _use(visit, StoredModel(load_model(path), path), keep=True)


def _use(visit: "Visit", stored: StoredModel, keep: bool) -> None:
    visit.models[kind_of(stored.model)] = stored
    if keep and visit.profile:
        keep_model(visit.profile, stored)


def model(visit: "Visit", paradigm: str) -> Model:
    if paradigm not in visit.models:
        raise SessionError(tr("There is no model yet. Calibrate first, or open a model."))
    return visit.models[paradigm].model


def take_profile_models(visit: "Visit") -> None:
    if visit.profile:
        visit.models, problems = models_of(visit.profile)
        if problems:
            visit.notice = Notice("warning", " ".join(problems))
