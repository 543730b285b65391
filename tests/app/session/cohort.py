"""Profiles that have been through the study, whose response moves on the scalp after day 0."""

from dataclasses import replace
from datetime import datetime, timedelta

from app.session.history import Entry
from app.session.profiles import create_profile
from processing.model_file import save_model
from tests.processing.made_up import spelling, trained_model, write_fif

START = datetime(2026, 3, 2, 10)


def entry(day, task, model, *, paradigm="ssvep", recordings=(), **figures):
    return Entry(START + timedelta(day), paradigm, task, tuple(recordings), model, figures)


def player(code, number=0, days=(0, 2, 10)):
    """Games alone, with no file: the old model costs 20 s and more."""
    profile = create_profile(code)
    for day in days:
        if day:
            profile.add(entry(day, "game", "0.model", seconds=120.0 + 3 * number + day))
        profile.add(entry(day, "calibration", f"{day}.model", auc=0.8 + number / 100))
        profile.add(entry(day, "game", f"{day}.model", seconds=100.0 + number))
    return profile


def speller(code, number=0):
    """The response keeps its shape on day 3, and is upside down on day 9."""
    profile = create_profile(code)
    save_model(trained_model(), profile.path("0.model"))
    profile.add(entry(0, "calibration", "0.model", paradigm="p300"))
    for day, sign in ((3, 1), (9, -1)):
        own = spelling("AB", repetitions=3, seed=10 * number + day)
        path = write_fif(
            replace(own, samples_uv=sign * own.samples_uv), profile.path(f"{day}_raw.fif")
        )
        profile.add(
            entry(
                day, "calibration", f"{day}.model", paradigm="p300", recordings=[path.name], auc=0.9
            )
        )
    return profile
