"""Does an old calibration still work? Compare three days' sessions over the stored profiles."""

import argparse
from dataclasses import asdict
from pathlib import Path

from app.cli.outcome import Outcome, say
from assets.translations import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("codes", nargs="*", metavar="CODE", help="a profile; all by default")
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar="FOLDER",
        help="where study.html and study.csv go",
    )
    parser.add_argument(
        "--paradigm",
        choices=("ssvep", "p300"),
        default="ssvep",
        help="the game (the default) or the speller",
    )


def run(arguments: argparse.Namespace) -> Outcome:
    from app.report import study_words as words
    from app.session.profiles import list_profiles, open_profile
    from app.session.study_results import run_study

    if arguments.codes:
        profiles, warnings = [*map(open_profile, arguments.codes)], list[str]()
    else:
        profiles, warnings = list_profiles()
    for warning in warnings:
        say(warning)
    study = run_study(
        list(dict.fromkeys(profile.folder for profile in profiles)),
        arguments.paradigm,
        arguments.output,
        lambda share: say(tr("Measuring: {share:.0%}", share=share)),
    )
    lines = [tr("Simulated: this EEG comes from a program, not a person.")] * study.simulated
    lines += [words.real_days(study.people), *words.missing_values(study.people)]
    for comparison in study.comparisons:
        table = [row[1:] for row in words.results_table([comparison])]
        widths = [max(map(len, cells)) for cells in zip(*table, strict=True)]
        measure = words.measure_name(comparison.measure)
        lines += ["", f"{words.comparison_title(comparison.name)} · {measure}"]
        lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
    lines += ["", tr("Saved as {page} and {table}.", page=study.page, table=study.table)]
    data = {
        "report": str(study.page),
        "csv": str(study.table),
        "paradigm": arguments.paradigm,
        "simulated": study.simulated,
        "days": {person.code: person.days for person in study.people},
        "tests": [
            {
                "comparison": comparison.name,
                "measure": comparison.measure,
                **asdict(test),
                "significant": test.significant,
                "too_few": test.too_few,
            }
            for comparison in study.comparisons
            for test in comparison.tests
        ],
        "warnings": [*warnings, *words.missing_values(study.people)],
    }
    return Outcome("\n".join(lines), data)
