"""Publish recordings as the LSL streams NAME and NAME-markers."""

import argparse
import math
import time
from collections.abc import Callable

from app.cli.arguments import add_recordings, positive_number, read_recordings
from app.cli.interruption import StopRequest, stop_requests
from app.cli.outcome import Outcome, say
from assets.translations import tr

_MARKER_CONSUMER_S = 1.5
_LINGER_S = 3.0
"""liblsl drops what it has not yet sent when a stream closes."""


def configure(parser: argparse.ArgumentParser) -> None:
    add_recordings(parser)
    parser.add_argument(
        "--name", default="Evoke-replay", help="the stream's name (default: %(default)s)"
    )
    parser.add_argument(
        "--speed", type=positive_number, default=1.0, metavar="X", help="play X times as fast"
    )


def run(arguments: argparse.Namespace) -> Outcome:
    from hardware.lsl.outlets import SignalOutlet
    from hardware.sources.replay import ReplaySource

    source = ReplaySource(read_recordings(arguments), speed=arguments.speed)
    info = source.open()
    for warning in source.warnings:
        say(tr("Warning: {warning}", warning=warning))
    samples = markers = 0
    with stop_requests() as stop:
        outlet = SignalOutlet(arguments.name, info)
        say(tr("{name} will play once a program connects. Ctrl-C stops.", name=arguments.name))
        _wait(lambda: outlet.has_consumers, math.inf, stop)
        _wait(lambda: outlet.markers.has_consumers, _MARKER_CONSUMER_S, stop)
        if not stop.made:
            say(tr("Playing for {seconds:.0f} s.", seconds=source.duration_s / arguments.speed))
        while not (source.exhausted or stop.made):
            chunk = source.read(0.02)
            outlet.push(chunk)
            samples += chunk.times_s.size
            markers += len(chunk.markers)
        _wait(lambda: not (outlet.has_consumers or outlet.markers.has_consumers), _LINGER_S, stop)
    seconds = samples / info.rate_hz
    return Outcome(
        tr("Replayed {seconds:.1f} s and {markers} markers.", seconds=seconds, markers=markers),
        {
            "name": arguments.name,
            "samples": samples,
            "seconds": seconds,
            "markers": markers,
            "finished": source.exhausted,
            "warnings": list(source.warnings),
        },
    )


def _wait(until: Callable[[], bool], seconds: float, stop: StopRequest) -> None:
    deadline_s = time.monotonic() + seconds
    while not (until() or stop.made) and time.monotonic() < deadline_s:
        time.sleep(0.02)
