"""Analyse recordings into figures and tables, compare pipelines, or rank channels."""

import argparse
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli import comparing
from app.cli.arguments import add_recordings, read_recordings
from app.cli.outcome import Outcome, say
from app.errors import SessionError
from assets.translations import tr
from processing.errors import DataError

if TYPE_CHECKING:
    from app.report.analyses import Analysis
    from processing.recording import Recording

_COMPARISONS = {"compare": comparing.compare, "channels": comparing.rank}
_SUFFIXES = (".png", ".svg", ".csv")
_USED_BY = {
    "--channel": ("averages", "maps", "spectra", "time-frequency", "subspace"),
    "--latency": ("r2", "maps", "csp-latency", "csp-traces"),
    "--method": ("compare",),
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [NAME] REC [REC ...] [options]"
    parser.epilog = (
        "NAME is averages, r2, maps, spectra, time-frequency, csp-latency, csp-traces, subspace, "
        "subspace-table, compare or channels. Without it, every analysis that applies is made, "
        "but for the last two."
    )
    add_recordings(parser)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("analysis"),
        metavar="FOLDER",
        help="where the PNG, SVG and CSV files go (default: analysis)",
    )
    parser.add_argument(
        "--channel", metavar="C", help="the channel to show (default: the most telling)"
    )
    parser.add_argument(
        "--latency", type=_milliseconds, metavar="MS", help="the latency to show, such as 300"
    )
    parser.add_argument(
        "--bad", nargs="+", action="extend", default=[], metavar="CH", help="channels to leave out"
    )
    parser.add_argument(
        "--bad-stretch",
        action="append",
        default=[],
        type=_stretch,
        metavar="A-B",
        help="leave out seconds A to B of each recording; repeatable",
    )
    comparing.configure(parser)


def run(arguments: argparse.Namespace) -> Outcome:
    from app.report.analyses import AnalysisOptions, analyse, titles

    name = _take_name(arguments, [*titles(), *_COMPARISONS])
    if arguments.output.exists() and not arguments.output.is_dir():
        raise SessionError(tr("{path} is a file. Name a folder after -o.", path=arguments.output))
    recordings = _without_bad_parts(arguments)
    for hint in _hints(arguments, name):
        say(hint)
    if name in _COMPARISONS:
        return _COMPARISONS[name](arguments, recordings)
    options = AnalysisOptions(arguments.channel, arguments.latency)
    lines, made, skipped = [], {}, {}
    for own, title in titles().items():
        if name not in (None, own):
            continue
        if name is None:
            say(f"{title}…")
        try:
            analysis = analyse(own, recordings, options)
        except DataError as error:
            skipped[own] = str(error)
            continue
        files = list(map(str, _save(analysis, arguments.output, own)))
        made[own] = {"sentences": analysis.sentences, "files": files}
        lines += [title, *(f"  {line}" for line in (*analysis.sentences, ", ".join(files)))]
    if not made:
        raise DataError("\n".join(dict.fromkeys(skipped.values())))
    return Outcome(
        "\n".join(lines + _skipped_lines(skipped)), {"analyses": made, "skipped": skipped}
    )


def _take_name(arguments: argparse.Namespace, names: Sequence[str]) -> str | None:
    """argparse cannot tell the optional name from the first recording."""
    first = arguments.recordings[0]
    if str(first) in names:
        arguments.recordings = arguments.recordings[1:]
        if not arguments.recordings:
            raise SessionError(tr("Name a recording after {name}.", name=first))
        return str(first)
    if not first.suffix and not first.exists():
        raise SessionError(
            tr(
                "There is no analysis {name}. Choose one of {known}.",
                name=first,
                known=", ".join(names),
            )
        )
    return None


def _hints(arguments: argparse.Namespace, name: str | None) -> Iterator[str]:
    """On options that will not do what was probably meant."""
    given = {
        "--channel": arguments.channel,
        "--latency": arguments.latency,
        "--method": arguments.method,
    }
    for flag, users in _USED_BY.items():
        applies = name in users if name else flag != "--method"
        if given[flag] is not None and not applies:
            yield tr("{flag} is ignored: it is for {names}.", flag=flag, names=", ".join(users))
    if arguments.latency and 0 < arguments.latency < 0.001:
        yield tr(
            "--latency is in milliseconds. For {seconds:g} s, give {latency:g}.",
            seconds=1e3 * arguments.latency,
            latency=1e6 * arguments.latency,
        )


def _without_bad_parts(arguments: argparse.Namespace) -> list["Recording"]:
    """Without what the console has marked as bad, and what the command line names."""
    from app.session.marks import load_marks
    from processing.exclusions import Exclusions

    recordings = read_recordings(arguments)
    known = {name.casefold(): name for own in recordings for name in own.info.channels}
    if unknown := [name for name in arguments.bad if name.casefold() not in known]:
        raise DataError(
            tr(
                "--bad names {unknown}, but the channels are {known}.",
                unknown=", ".join(unknown),
                known=", ".join(known.values()),
            )
        )
    longest_s = max(recording.duration_s for recording in recordings)
    if any(start_s >= longest_s for start_s, _ in arguments.bad_stretch):
        raise DataError(
            tr(
                "A bad stretch begins after the end, at {end:.0f} s. Give it in seconds.",
                end=longest_s,
            )
        )
    named = Exclusions(tuple(arguments.bad), tuple(arguments.bad_stretch))
    kept = []
    for path, recording in zip(arguments.recordings, recordings, strict=True):
        for warning in recording.warnings:
            say(f"{path}: {warning}")
        if (marked := load_marks(path)) != Exclusions():
            say(tr("{path}: leaving out what the console marked as bad.", path=path))
        kept.append(named.applied_to(marked.applied_to(recording)))
    return kept


def _save(analysis: "Analysis", folder: Path, name: str) -> list[Path]:
    """Under the first of `name`, `name-2`, … of which no file exists."""
    from hardware.formats.staging import publish, staging

    stems = (name if number == 1 else f"{name}-{number}" for number in count(1))
    choices = ([folder / f"{stem}{suffix}" for suffix in _SUFFIXES] for stem in stems)
    contents = analysis.png, analysis.svg, analysis.csv.encode(errors="replace")
    with staging(folder, folder) as drafts:
        paths = next(own for own in choices if not any(path.exists() for path in own))
        for path, content in zip(paths, contents, strict=True):
            (drafts / path.name).write_bytes(content)
        publish({drafts / path.name: path for path in paths})
    return paths


def _skipped_lines(skipped: Mapping[str, str]) -> list[str]:
    return [
        tr(
            "Not made: {names}. {reason}",
            names=", ".join(name for name in skipped if skipped[name] == reason),
            reason=reason,
        )
        for reason in dict.fromkeys(skipped.values())
    ]


def _milliseconds(word: str) -> float:
    """In seconds."""
    try:
        latency_ms = float(word)
    except ValueError:
        latency_ms = math.nan
    if not math.isfinite(latency_ms):
        raise argparse.ArgumentTypeError(f"expected milliseconds, such as 300, not {word!r}")
    return latency_ms / 1000


def _stretch(word: str) -> tuple[float, float]:
    found = re.fullmatch(r"(\d+(?:\.\d*)?)-(\d+(?:\.\d*)?)", word.strip().replace(",", "."))
    if not found or float(found[1]) >= float(found[2]):
        raise argparse.ArgumentTypeError(
            f"expected a start and a later end in seconds, such as 12-15.5, not {word!r}"
        )
    return float(found[1]), float(found[2])
