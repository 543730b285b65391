"""Publish the simulated subject as the LSL streams NAME and NAME-markers."""

import argparse
import math
from contextlib import closing

from app.cli.arguments import positive_number, whole_number
from app.cli.interruption import stop_requests
from app.cli.outcome import Outcome, say
from assets.translations import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--name", default="Evoke-simulator", help="the stream's name (default: %(default)s)"
    )
    parser.add_argument(
        "--seconds",
        type=positive_number,
        default=math.inf,
        metavar="S",
        help="stop after this long (default: at Ctrl-C)",
    )
    parser.add_argument(
        "--seed", type=whole_number, default=0, metavar="N", help="which subject (default: 0)"
    )
    parser.add_argument(
        "--strength",
        type=_strength,
        default=1.0,
        metavar="X",
        help="the size of the evoked response: 1 is typical, 0 is none",
    )
    parser.add_argument(
        "--cap",
        choices=["usual", "motor", "ecog"],
        default="usual",
        help="motor is for imagery, Hex-o-Spell and the cursor; ecog is for the fingers",
    )
    parser.add_argument("--text", default="", help="what the subject writes when given no cue")


def run(arguments: argparse.Namespace) -> Outcome:
    from hardware.clock import now_s
    from hardware.lsl.discovery import Discovery
    from hardware.lsl.inlets import MarkerInlets
    from hardware.lsl.outlets import CONSOLE_MARKERS, SignalOutlet
    from hardware.sources.simulator.caps import wearing
    from hardware.sources.simulator.subject import Subject

    subject = Subject(strength=arguments.strength, text=arguments.text, seed=arguments.seed)
    discovery, screen = Discovery(), MarkerInlets(lambda name, _: name == CONSOLE_MARKERS)
    samples = seen = 0
    with stop_requests() as stop, closing(wearing(arguments.cap, subject, now_s)) as source:
        info = source.open()
        outlet = SignalOutlet(arguments.name, info)
        say(tr("Publishing the simulated subject as {name}. Ctrl-C stops.", name=arguments.name))
        deadline_s = now_s() + arguments.seconds
        while not stop.made and now_s() < deadline_s:
            screen.follow(discovery.streams())
            if shown := screen.drain():
                source.see(shown)
                seen += len(shown)
            chunk = source.read(0.02)
            outlet.push(chunk)
            samples += chunk.times_s.size
    seconds = samples / info.rate_hz
    return Outcome(
        tr("Published {seconds:.1f} s of simulated EEG.", seconds=seconds),
        {"name": arguments.name, "samples": samples, "seconds": seconds, "markers_seen": seen},
    )


def _strength(word: str) -> float:
    return 0.0 if word.strip("0") in ("", ".") and "0" in word else positive_number(word)
