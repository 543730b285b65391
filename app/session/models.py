"""The model in use of each kind, and which of them a profile keeps."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from app.errors import PLAIN_ERRORS, explain
from app.session.history import Entry
from app.session.profiles import Profile
from processing.metrics import bits_per_selection
from processing.model_file import Model, load_model
from processing.paradigms import kind_of

_GAZE_SHIFT_S = 2.0
"""The time allowed for choosing the next command and looking at it."""


@dataclass(frozen=True)
class StoredModel:
    model: Model
    path: Path


def models_of(profile: Profile) -> tuple[dict[str, StoredModel], list[str]]:
    """The profile's current models, and what is wrong with any that cannot be opened."""
    models, problems = {}, []
    for relative in profile.record.models.values():
        try:
            path = profile.path(relative)
            model = load_model(path)
            models[kind_of(model)] = StoredModel(model, path)
        except PLAIN_ERRORS as error:
            problems.append(explain(error))
    return models, problems


def keep_model(
    profile: Profile, stored: StoredModel, trained_on: Sequence[Path] = (), simulated: bool = False
) -> None:
    """Make it the current one, unless it is useless. No model's file is ever replaced."""
    model, relative = stored.model, profile.relative(stored.path)
    if trained_on:
        recordings = tuple(filter(None, map(profile.relative, trained_on)))
        figures = _figures(model) | ({"simulated": 1.0} if simulated else {})
        profile.add(
            Entry(datetime.now(), kind_of(model), "calibration", recordings, relative, figures)
        )
    if relative and model.scores.get("better_than_chance"):
        profile.update(models={**_by_kind(profile), kind_of(model): relative})


def _figures(model: Model) -> dict[str, float]:
    scores = model.scores
    figures = {key: scores[key] for key in ("auc", "correlation") if scores.get(key) is not None}
    if model.paradigm == "ssvep":  # The game has no right answers, so its calibration stands in.
        bits = bits_per_selection(scores["accuracy"], len(scores["classes"]))
        per_minute = 60 / (model.settings["window_s"] + _GAZE_SHIFT_S)
        figures |= {"accuracy": scores["accuracy"], "bits_per_minute": bits * per_minute}
    return figures


def _by_kind(profile: Profile) -> dict[str, str]:
    """The current models' files. A profile may list a movement model under `imagery`."""
    listed = dict(profile.record.models)
    if relative := listed.get("imagery"):
        with suppress(*PLAIN_ERRORS):
            kind = kind_of(load_model(profile.path(relative)))
            listed.setdefault(kind, listed.pop("imagery"))
    return listed


def training_recordings(profile: Profile | None, stored: StoredModel) -> list[Path]:
    """What the model was trained on, as far as the profile still has it."""
    if profile is None:
        return []
    named = profile.relative(stored.path)
    entries = [own for own in profile.history if own.task == "calibration" and own.model == named]
    paths = [profile.path(name) for entry in entries for name in entry.recordings]
    return [path for path in paths if path.exists()]
