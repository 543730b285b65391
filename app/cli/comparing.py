"""Compares pipelines and ranks channels, for `evoke analyze`."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.outcome import Outcome, say
from assets.translations import tr

if TYPE_CHECKING:
    from app.report.standings import Table
    from processing.recording import Recording


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        nargs="+",
        action="extend",
        metavar="M",
        help="compare: methods by name, or pipelines' TOML files (default: every method)",
    )
    parser.add_argument(
        "--validation",
        choices=("k-fold", "hold-out", "leave-one-out"),
        default="k-fold",
        help="compare and channels: how letters are held out (default: k-fold, with 5 folds)",
    )
    parser.add_argument(
        "--jobs",
        type=_job_count,
        default=1,
        metavar="N",
        help="compare and channels: processes to work in, or -1 for every core (default: 1)",
    )


def compare(arguments: argparse.Namespace, recordings: Sequence["Recording"]) -> Outcome:
    from app.report.standings import comparison_table
    from processing.p300.methods import METHOD_NAMES
    from processing.toolbox import comparison

    standings = comparison.compare(
        recordings,
        list(dict.fromkeys(arguments.method or METHOD_NAMES)),
        arguments.validation,
        arguments.jobs,
        lambda share: say(tr("Comparing: {share:.0%}", share=share)),
    )
    pipelines = [
        {
            "name": own.name,
            **own.mean.figures(),
            "roc": own.mean.roc.tolist(),
            "recordings": [merit.figures() for merit in own.by_recording],
        }
        for own in standings
    ]
    data = {"winner": standings[0].name, "pipelines": pipelines}
    return _outcome(arguments, comparison_table(standings), "comparison.csv", data)


def rank(arguments: argparse.Namespace, recordings: Sequence["Recording"]) -> Outcome:
    from app.report.standings import ranking_table
    from processing.toolbox.ranking import rank_channels

    ranking = rank_channels(recordings, arguments.jobs, arguments.validation)
    data = {**vars(ranking), "enough": ranking.enough}
    return _outcome(arguments, ranking_table(ranking), "channels.csv", data)


def _outcome(arguments: argparse.Namespace, table: "Table", name: str, data: dict) -> Outcome:
    lines = [table.verdict, table.text()]
    data = {**data, "validation": arguments.validation}
    if arguments.output:
        path = Path(arguments.output) / name
        table.save(path)
        data["table"] = str(path)
        lines.append(tr("The table is saved as {path}.", path=path))
    return Outcome("\n\n".join(lines), data)


def _job_count(text: str) -> int:
    if text != "-1" and not (text.isdecimal() and 0 < int(text) <= 1024):
        raise argparse.ArgumentTypeError(f"expected 1 to 1024, or -1 for every core, not {text!r}")
    return int(text)
