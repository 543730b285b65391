"""Export a recording, with its markers, as FIF, EDF+, BrainVision, CSV or BIDS."""

import argparse
from pathlib import Path

from app.cli.arguments import add_recordings, read_recordings
from app.cli.outcome import Outcome
from assets.translations import tr
from hardware.errors import HardwareError


def configure(parser: argparse.ArgumentParser) -> None:
    add_recordings(parser)
    parser.add_argument(
        "output", type=Path, metavar="OUT", help="a new .fif, .edf, .vhdr or .csv file"
    )
    parser.add_argument(
        "--bids", action="store_true", help="OUT is a BIDS folder, and each REC a run in it"
    )
    parser.add_argument("--subject", default="01", metavar="CODE", help="for --bids (default: 01)")


def run(arguments: argparse.Namespace) -> Outcome:
    from hardware.formats.writing import export_bids, export_warnings, write_recording

    if len(arguments.recordings) > 1 and not arguments.bids:
        raise HardwareError(
            tr("A file holds one recording. Convert them one by one, or use --bids.")
        )
    recordings = read_recordings(arguments)
    if arguments.bids:
        path = export_bids(recordings, arguments.output, arguments.subject)
    else:
        path = write_recording(recordings[0], arguments.output)
    warnings = [
        warning for each in recordings for warning in (*each.warnings, *export_warnings(each, path))
    ]
    lines = [tr("Warning: {warning}", warning=warning) for warning in warnings]
    return Outcome(
        "\n".join([*lines, tr("Exported to {path}", path=path)]),
        {"output": str(path), "warnings": warnings},
    )
