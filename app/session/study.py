"""The day 0, 2 and 10 protocol: which of a person's days count, and what they should do now."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

from app.notice import Notice
from app.session.history import Entry
from app.session.profiles import Profile
from assets.translations import tr

PLANNED_DAYS = (0, 2, 10)
PLAYED = "ssvep"
"""The paradigm that has a game. The speller is studied by its calibrations alone."""


@dataclass(frozen=True)
class Move:
    """What to do now: `calibrate`, or play with `model`, or else nothing today."""

    notice: Notice
    calibrate: bool = False
    model: Path | None = None


def study_days(profile: Profile, paradigm: str) -> list[Entry]:
    """The calibration that counts on each of the first three days that have one.

    It is the day's last one that was played with, or else the day's last. One that reuses an
    earlier day's recording, as a top-up does, is no new calibration.
    """
    by_day: dict[date, list[Entry]] = {}
    first_used: dict[str, date] = {}
    for entry in sorted(profile.history, key=lambda entry: entry.when):
        if (entry.paradigm, entry.task) == (paradigm, "calibration") and entry.model:
            day = entry.when.date()
            if {first_used.setdefault(name, day) for name in entry.recordings} <= {day}:
                by_day.setdefault(day, []).append(entry)
    chosen = [
        ([entry for entry in own if games(profile, entry, day)] or own)[-1]
        for day, own in by_day.items()
    ]
    return chosen[: len(PLANNED_DAYS)]


def games(profile: Profile, calibration: Entry, day: date) -> list[Entry]:
    """That day's games with the calibration's model, finished or not."""
    return [
        entry
        for entry in profile.history
        if (entry.task, entry.model, entry.when.date()) == ("game", calibration.model, day)
    ]


def first_model(profile: Profile, paradigm: str) -> Path | None:
    days = study_days(profile, paradigm)
    return profile.path(str(days[0].model)) if days else None


def next_move(profile: Profile, paradigm: str, today: date) -> Move:
    days = study_days(profile, paradigm)
    if not days:
        return Move(Notice("info", tr("Day 0: calibrate.")), calibrate=True)
    began, latest = days[0].when.date(), days[-1]
    day, calibrated = (today - began).days, latest.when.date() == today
    due = None
    if len(days) < len(PLANNED_DAYS):
        planned = began + timedelta(PLANNED_DAYS[len(days)])
        due = max(planned, latest.when.date() + timedelta(1))
    session_due = due is not None and today >= due
    if paradigm == PLAYED:
        if day > 0 and (calibrated or session_due) and not games(profile, days[0], today):
            words = tr("Day {day}: play with day 0's model.", day=day)
            return Move(Notice("info", words), model=first_model(profile, paradigm))
        if calibrated and not games(profile, latest, today):
            words = tr("Day {day}: play with today's model.", day=day)
            return Move(Notice("info", words), model=profile.path(str(latest.model)))
    if due is None:
        return Move(Notice("good", tr("The three days of the study are done.")))
    if session_due:
        return Move(Notice("info", tr("Day {day}: calibrate again.", day=day)), calibrate=True)
    words = tr(
        "{done} of 3 days done. Come back on {date}, which is day {day}.",
        done=len(days),
        date=due.isoformat(),
        day=(due - began).days,
    )
    return Move(Notice("good", words))
