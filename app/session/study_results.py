"""Measures the stored profiles for the study of old calibrations."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from app.errors import PLAIN_ERRORS, SessionError, explain
from app.session.history import Entry
from app.session.profiles import Profile
from app.session.study import PLANNED_DAYS, PLAYED, games, study_days
from app.session.worker import Progress
from assets.translations import tr
from hardware.formats.reading import read_recording
from processing.model_file import load_model
from processing.paradigms import Options, paradigm_named
from processing.study import FIRST, OWN, Comparison, Condition, Measure, compare

PAGE_FILE, TABLE_FILE = "study.html", "study.csv"


@dataclass
class Person:
    """`missing` says, in sentences, which values there are not and why."""

    code: str
    dates: list[date]
    values: dict[Measure, dict[Condition, float]]
    missing: list[str] = field(default_factory=list)
    simulated: bool = False

    @property
    def days(self) -> list[int]:
        return [(own - self.dates[0]).days for own in self.dates]


@dataclass(frozen=True)
class Study:
    people: Sequence[Person]
    comparisons: Sequence[Comparison]
    page: Path
    table: Path

    @property
    def simulated(self) -> bool:
        return any(person.simulated for person in self.people)


def run_study(folders: Sequence[Path], paradigm: str, output: Path, progress: Progress) -> Study:
    """Compare the profiles in `folders`, and write the page and the CSV into `output`."""
    from app.report.study import require_study_paths, write_study

    page, table = output / PAGE_FILE, output / TABLE_FILE
    require_study_paths(page, table)
    people = []
    for number, folder in enumerate(folders):
        progress(number / len(folders))
        people.append(measured(Profile(folder), paradigm))
    if not any(person.dates for person in people):
        raise SessionError(
            tr(
                "No chosen profile has a calibration for this task. "
                "Calibrate first, or choose other profiles or the other task."
            )
        )
    people.sort(key=lambda person: person.code.casefold())
    comparisons = [
        comparison
        for measure in people[0].values
        for comparison in compare([person.values[measure] for person in people], measure)
    ]
    study = Study(people, comparisons, page, table)
    write_study(study)
    return study


def measured(profile: Profile, paradigm: str) -> Person:
    days = study_days(profile, paradigm)
    person = Person(profile.code, [entry.when.date() for entry in days], {"auc": {}})
    if paradigm == PLAYED:
        person.values["seconds"] = {}
    if len(days) < len(PLANNED_DAYS):
        person.missing.append(tr("Days with a calibration: {count} of 3.", count=len(days)))
    for number, day in enumerate(person.days):
        try:
            _measure_aucs(person, profile, days, number)
        except PLAIN_ERRORS as error:
            words = tr("Day {day} lacks an AUC. {reason}", day=day, reason=explain(error))
            person.missing.append(words)
        if paradigm == PLAYED:
            _measure_games(person, profile, days, number)
    return person


def _measure_aucs(person: Person, profile: Profile, days: Sequence[Entry], number: int) -> None:
    entry, aucs = days[number], person.values["auc"]
    own = entry.figures.get("auc")
    aucs[OWN[number]] = (
        load_model(profile.path(str(entry.model))).scores["auc"] if own is None else own
    )
    recordings = [read_recording(profile.path(name)) for name in entry.recordings]
    person.simulated |= any(recording.about.get("simulated") for recording in recordings)
    if not number:
        return
    if not recordings:
        raise SessionError(tr("The calibration's recording is not in the profile."))
    first = load_model(profile.path(str(days[0].model)))
    old = paradigm_named(first.paradigm).evaluate(recordings, first, Options()).data["auc"]
    if old is None:
        raise SessionError(tr("The calibration's recording has trials of only one class."))
    aucs[FIRST[number]] = old


def _measure_games(person: Person, profile: Profile, days: Sequence[Entry], number: int) -> None:
    """The first finished game counts, so that nobody gains by playing more."""
    day = person.days[number]
    wanted = {
        FIRST[number]: (days[0], tr("Day {day} has no finished game with the old model.", day=day)),
        OWN[number]: (days[number], tr("Day {day} has no finished game with its model.", day=day)),
    }
    for condition, (calibration, lack) in wanted.items():
        played = games(profile, calibration, person.dates[number])
        times_s = (entry.figures.get("seconds", math.nan) for entry in played)
        if finished_s := list(filter(math.isfinite, times_s)):
            person.values["seconds"][condition] = finished_s[0]
        else:
            person.missing.append(lack)
