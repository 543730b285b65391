"""Arguments that several commands share."""

import argparse
import math
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hardware.formats.options import ReadOptions
    from processing.recording import Recording


def add_recordings(parser: argparse.ArgumentParser, *, several: bool = True) -> None:
    parser.add_argument(
        "recordings", nargs="+" if several else 1, type=Path, metavar="REC", help="a recording"
    )
    parser.add_argument(
        "--marker",
        action="append",
        default=[],
        type=_renaming,
        metavar="OLD=NEW",
        help="give a foreign marker one of Evoke's names; repeatable",
    )
    parser.add_argument(
        "--rate", type=positive_number, metavar="HZ", help="the sampling rate of a text file"
    )
    parser.add_argument(
        "--unit",
        help="what the stored EEG is in, whatever the file says: V, mV, uV, nV, "
        "or the microvolts in one count",
    )


def read_options(arguments: argparse.Namespace) -> "ReadOptions":
    from hardware.formats.options import ReadOptions

    return ReadOptions(dict(arguments.marker), rate_hz=arguments.rate, unit=arguments.unit)


def read_recordings(arguments: argparse.Namespace) -> list["Recording"]:
    from hardware.formats.reading import read_recording

    return [read_recording(path, read_options(arguments)) for path in arguments.recordings]


def positive_number(word: str) -> float:
    try:
        number = float(word)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number above zero, not {word!r}")
    return number


def whole_number(word: str) -> int:
    if not word.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, not {word!r}")
    return int(word)


def _renaming(word: str) -> tuple[str, str]:
    old, _, new = word.rpartition("=")
    if not old or not new:
        raise argparse.ArgumentTypeError(f"expected OLD=NEW, such as T1=imagery/left, not {word!r}")
    return old, new
