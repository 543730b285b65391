"""The model in use for each paradigm, and which of them a profile keeps."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from app.errors import PLAIN_ERRORS, explain
from app.session.history import Entry
from app.session.profiles import Profile
from processing.model_file import Model, load_model


@dataclass(frozen=True)
class StoredModel:
    model: Model
    path: Path


def models_of(profile: Profile) -> tuple[dict[str, StoredModel], list[str]]:
    """The profile's current models, and what is wrong with any that cannot be opened."""
    models, problems = {}, []
    for paradigm, relative in profile.record.models.items():
        try:
            path = profile.path(relative)
            models[paradigm] = StoredModel(load_model(path), path)
        except PLAIN_ERRORS as error:
            problems.append(explain(error))
    return models, problems


def keep_model(profile: Profile, stored: StoredModel, trained_on: Sequence[Path] = ()) -> None:
    """Make it the current one, unless it is useless. No model's file is ever replaced."""
    model, relative = stored.model, profile.relative(stored.path)
    if trained_on:
        recordings = tuple(filter(None, map(profile.relative, trained_on)))
        figures = {"auc": model.scores["auc"]}
        profile.add(
            Entry(datetime.now(), model.paradigm, "calibration", recordings, relative, figures)
        )
    if relative and model.scores.get("better_than_chance"):
        profile.update(models={**profile.record.models, model.paradigm: relative})


def training_recordings(profile: Profile | None, stored: StoredModel) -> list[Path]:
    """What the model was trained on, as far as the profile still has it."""
    if profile is None:
        return []
    named = profile.relative(stored.path)
    entries = [own for own in profile.history if own.task == "calibration" and own.model == named]
    paths = [profile.path(name) for entry in entries for name in entry.recordings]
    return [path for path in paths if path.exists()]
