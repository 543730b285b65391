"""Record an LSL stream with its markers, or a BrainFlow board, to an XDF file."""

import argparse
import math
import time
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.arguments import positive_number
from app.cli.interruption import StopRequest, stop_requests
from app.cli.outcome import Outcome, say
from app.errors import SessionError
from assets.translations import tr

if TYPE_CHECKING:
    from hardware.acquisition import Acquisition
    from hardware.sources.source import Source


def configure(parser: argparse.ArgumentParser) -> None:
    amplifier = parser.add_mutually_exclusive_group(required=True)
    amplifier.add_argument("--stream", metavar="NAME", help="the LSL signal's name")
    amplifier.add_argument(
        "--board", metavar="NAME", help="a BrainFlow board: cyton, unicorn, muse-2, synthetic, ..."
    )
    parser.add_argument(
        "--port",
        default="",
        metavar="P",
        help="the board's serial port, Bluetooth address or serial number, or the file to play",
    )
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="FILE", help="a new .xdf file"
    )
    parser.add_argument(
        "--seconds",
        type=positive_number,
        default=math.inf,
        metavar="S",
        help="stop after this long (default: at Ctrl-C)",
    )
    parser.add_argument("--uid", help="choose among streams of the same name")
    parser.add_argument(
        "--channels",
        type=lambda names: [name.strip() for name in names.split(",")],
        default=(),
        metavar="Fz,Cz,...",
        help="name every channel, in place of the stream's own names",
    )
    parser.add_argument(
        "--scale",
        type=positive_number,
        default=1.0,
        metavar="X",
        help="multiply the EEG by X, where the stream declares the wrong unit",
    )


def run(arguments: argparse.Namespace) -> Outcome:
    from hardware.acquisition import Acquisition

    path = arguments.output
    _check_destination(path)
    source, name = _source(arguments), arguments.stream or arguments.board
    markers: list[object] = []
    with stop_requests() as stop, Acquisition(source) as acquisition:
        acquisition.subscribe(lambda chunk: markers.extend(chunk.markers))
        acquisition.start_recording(path, {"stream": name})
        acquisition.start()
        for warning in source.warnings:
            say(tr("Warning: {warning}", warning=warning))
        say(tr("Recording {name} to {path}. Ctrl-C stops.", name=name, path=path))
        troubles = _watch(acquisition, arguments.seconds, stop)
    status, info = acquisition.status, acquisition.info
    if status.recorder_problem:
        raise SessionError(status.recorder_problem)
    if not status.samples:
        raise SessionError(
            tr("The stream sent no samples, so {path} has none. Check the amplifier.", path=path)
        )
    seconds = status.samples / info.rate_hz
    return Outcome(
        tr(
            "Recorded {seconds:.1f} s and {markers} markers to {path}.",
            seconds=seconds,
            markers=len(markers),
            path=path,
        ),
        {
            "recording": str(path),
            "channels": list(info.eeg_channels),
            "sampling_rate": info.rate_hz,
            "samples": status.samples,
            "seconds": seconds,
            "markers": len(markers),
            "warnings": [*source.warnings, *troubles],
        },
    )


def _source(arguments: argparse.Namespace) -> "Source":
    from hardware.sources.brainflow import BrainFlowSource
    from hardware.sources.lsl import LslSource

    labels = {"channels": arguments.channels, "scale": arguments.scale}
    if arguments.port if arguments.board is None else arguments.uid:
        raise SessionError(tr("Use --port only with --board, and --uid only with --stream."))
    if arguments.board is None:
        return LslSource(arguments.stream, arguments.uid, all_markers=True, **labels)
    return BrainFlowSource(arguments.board, arguments.port, **labels)


def _check_destination(path: Path) -> None:
    """Before connecting, because a replay starts to play as soon as it has a consumer."""
    from hardware.recorder import overwrite_refusal

    if path.exists():
        raise overwrite_refusal(path)
    if path.suffix.lower() != ".xdf":
        raise SessionError(tr("Evoke records XDF. Give {path} the suffix .xdf.", path=path))
    if not path.parent.is_dir():
        raise SessionError(tr("There is no folder {path}. Create it first.", path=path.parent))


def _watch(acquisition: "Acquisition", seconds: float, stop: StopRequest) -> list[str]:
    """Waits for the end, and says what goes wrong meanwhile. Returns what it said."""
    deadline_s = time.monotonic() + seconds
    troubles: list[str] = []
    trouble, said_s = None, -math.inf
    while not (stop.made or acquisition.status.exhausted) and time.monotonic() < deadline_s:
        time.sleep(0.05)
        status = acquisition.status
        now = status.recorder_problem or status.source_problem
        if status.signal_lost and not now:
            now = tr("The signal is lost. Evoke records again as soon as it is back.")
        # A message that counts lost seconds changes all the time.
        if now != trouble and not (now and trouble and time.monotonic() - said_s < 10):
            trouble, said_s = now, time.monotonic()
            say(trouble or tr("All is well again."))
            troubles += [trouble] if trouble else []
    return troubles
