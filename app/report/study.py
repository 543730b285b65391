"""The study of old calibrations, as a page with box plots and as a CSV."""

import csv
import io
from collections.abc import Sequence
from dataclasses import astuple
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from app.errors import SessionError
from app.report import study_words as words
from app.report.document import require_report_path, write_document
from app.report.sections import BLUE, INK, ORANGE, Picture, Section, new_figure
from app.session.home import write_atomically
from app.session.study_results import Person, Study
from assets.translations import tr
from hardware.formats.spreadsheet import inert
from processing.study import DESIGN, FEWEST_PEOPLE, FIRST, OWN, Box, Comparison

COLUMNS = ("code", "session", "date", "day", "model", "auc", "game_seconds", "simulated")


def require_study_paths(page: Path, table: Path) -> None:
    """Only an earlier study's files are replaced."""
    if page.parent.exists() and not page.parent.is_dir():
        raise SessionError(tr("{path} is a file. Name a folder for the study.", path=page.parent))
    require_report_path(page)
    if table.exists() and not table.read_bytes().startswith(_csv([])):
        raise SessionError(
            tr("{path} exists and is not a study's table. Choose another folder.", path=table)
        )


def write_study(study: Study) -> None:
    method = tr(
        "Each row is Wilcoxon's signed-rank test, two-sided, at 5%, among the people who have "
        "both values. It takes at least {fewest} people to reach 5%. The tests are not corrected "
        "for their number, and no significant change does not show that there is none.",
        fewest=FEWEST_PEOPLE,
    )
    held_out = tr(
        "A new model's AUC is cross-validated. The old model, from the 1st day, is scored on the "
        "later day's calibration, which it has never seen."
    )
    summary = [
        Section(tr("Method"), (words.real_days(study.people), held_out, method)),
        *(_comparison([own for own in study.comparisons if own.name == name]) for name in DESIGN),
    ]
    headings = tr("Subject"), tr("First calibration"), tr("Days")
    rows = (
        (own.code, own.dates[0].isoformat() if own.dates else "—", ", ".join(map(str, own.days)))
        for own in study.people
    )
    missing = tuple(words.missing_values(study.people))
    people = Section(tr("People"), table=(headings, *rows), warnings=missing)
    title = tr("Does an old calibration still work?")
    write_document(study.page, title, summary, [people], study.simulated)
    write_atomically(study.table, _csv(study.people))


def _comparison(measures: Sequence[Comparison]) -> Section:
    caption = tr(
        "A dot is a person, and a box holds the middle half of them. "
        "A higher AUC is better, and so is a shorter game."
    )
    return Section(
        words.comparison_title(measures[0].name),
        pictures=(Picture.of(boxes_figure(measures), caption),),
        table=words.results_table(measures),
    )


def boxes_figure(measures: Sequence[Comparison]) -> Figure:
    figure = new_figure(2.7)
    panels = figure.subplots(1, len(measures), squeeze=False).ravel()
    for axes, comparison in zip(panels, measures, strict=True):
        for place, (condition, values) in enumerate(comparison.values.items()):
            if not values:
                continue
            box = dict(
                zip(("whislo", "q1", "med", "q3", "whishi"), astuple(Box.of(values)), strict=True)
            )
            colour = ORANGE if condition.old_model else BLUE
            axes.bxp(
                [box], [place], widths=0.5, showfliers=False, medianprops={"color": colour, "lw": 2}
            )
            spread = np.linspace(-0.18, 0.18, len(values) + 2)[1:-1]
            axes.plot(place + spread, values, "o", color=colour, mec=INK, mew=0.3, ms=4, alpha=0.7)
        names = [*map(words.condition_name, comparison.values)]
        axes.set_xticks(range(len(names)), names, fontsize=8)
        axes.set(ylabel=words.measure_name(comparison.measure), xlim=(-0.6, len(names) - 0.4))
        axes.spines[["top", "right"]].set_visible(False)
    return figure


def _csv(people: Sequence[Person]) -> bytes:
    """A row for each person, day and model. The byte-order mark tells Excel the encoding."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for person in people:
        for number, (when, day) in enumerate(zip(person.dates, person.days, strict=True)):
            for condition in dict.fromkeys((FIRST[number], OWN[number])):
                model = "old" if condition.old_model else "new"
                values = (person.values.get(own, {}).get(condition) for own in ("auc", "seconds"))
                simulated = int(person.simulated)
                writer.writerow(
                    (inert(person.code), number + 1, when, day, model, *values, simulated)
                )
    return text.getvalue().encode("utf-8-sig", errors="replace")
