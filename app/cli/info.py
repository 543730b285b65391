"""Describe a recording."""

import argparse
from collections import Counter
from typing import TYPE_CHECKING

from app.cli.arguments import add_recordings, read_options
from app.cli.outcome import Outcome
from assets.translations import tr

if TYPE_CHECKING:
    from hardware.formats.contents import Description

_MOST_MARKER_LINES = 30


def configure(parser: argparse.ArgumentParser) -> None:
    add_recordings(parser, several=False)


def run(arguments: argparse.Namespace) -> Outcome:
    from hardware.formats.reading import describe

    found = describe(arguments.recordings[0], read_options(arguments))
    counts = dict(sorted(Counter(marker.text for marker in found.markers).items()))
    return Outcome(
        "\n".join(map(_printable, _lines(found, counts))),
        {
            "channels": list(found.info.eeg_channels),
            "auxiliary": list(found.info.auxiliary),
            "sampling_rate": found.info.rate_hz,
            "samples": found.samples,
            "seconds": found.duration_s,
            "markers": counts,
            "warnings": list(found.warnings),
        },
    )


def _lines(found: "Description", counts: dict[str, int]) -> list[str]:
    info = found.info
    lines = [
        tr(
            "{seconds:.1f} s at {rate:g} Hz ({samples} samples)",
            seconds=found.duration_s,
            rate=info.rate_hz,
            samples=found.samples,
        ),
        tr(
            "EEG channels ({count}): {names}",
            count=len(info.eeg_channels),
            names=", ".join(info.eeg_channels),
        ),
    ]
    if info.auxiliary:
        lines.append(tr("Other channels: {names}", names=", ".join(info.auxiliary)))
    lines.append(tr("Markers: {count}", count=len(found.markers)))
    lines += [f"{count:7}  {text}" for text, count in counts.items()][:_MOST_MARKER_LINES]
    if (more := len(counts) - _MOST_MARKER_LINES) > 0:
        lines.append(tr("There are {count} more kinds; --json lists them all.", count=more))
    return lines + [tr("Warning: {warning}", warning=warning) for warning in found.warnings]


def _printable(line: str) -> str:
    """A file's text must not move the terminal's cursor."""
    return "".join(letter if letter.isprintable() else " " for letter in line)
