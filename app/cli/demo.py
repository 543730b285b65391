"""Run a whole session with the simulated subject: calibrate, then use."""

import argparse
from typing import Any

from app.activities import ACTIVITIES
from app.cli.arguments import whole_number
from app.cli.outcome import Outcome, say
from assets.translations import tr

_KEYS = {activity.name: key for key, activity in ACTIVITIES.items()}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name",
        nargs="?",
        default="speller",
        choices=list(_KEYS),
        metavar="ACTIVITY",
        help=f"{', '.join(_KEYS)} (default: speller)",
    )
    parser.add_argument("--headless", action="store_true", help="no windows, and no waiting")
    parser.add_argument(
        "--text",
        default="HELLO",
        help="what the subject copies, where it spells (default: %(default)s)",
    )
    parser.add_argument(
        "--sentence",
        default="i would like some water",
        help="speller: what it then writes freely, and speaks",
    )
    parser.add_argument(
        "--seed", type=whole_number, default=0, metavar="N", help="which subject (default: 0)"
    )
    parser.add_argument(
        "--strength",
        type=_strength,
        default=1.0,
        metavar="X",
        help="the subject's response: 1 is typical, 0 is none",
    )


def run(arguments: argparse.Namespace) -> Outcome:
    from app.errors import SessionError
    from app.session.demo import Autopilot, DemoOptions, run_until, script_of
    from app.session.desktop import display_problem
    from app.session.home import home, unused_path
    from app.session.rig import live_rig, virtual_rig
    from app.session.run import Phase
    from app.session.settings import Settings
    from app.session.visit import Visit
    from hardware.clock import VirtualClock

    options = DemoOptions(arguments.text, arguments.sentence, arguments.seed, arguments.strength)
    headless = arguments.headless
    if not headless and (problem := display_problem()):
        say(tr("{problem} The demo runs without windows.", problem=problem))
        headless = True
    rig = virtual_rig(VirtualClock()) if headless else live_rig()
    visit = Visit(rig, unused_path(home() / "demos", arguments.name), Settings())
    script = script_of(arguments.name)(visit, options)
    try:
        if not headless:
            from app.console.launch import run_demo

            return _outcome(run_demo(visit, _KEYS[arguments.name], script))
        pilot = Autopilot(visit, script, lambda step: say(_progress(step)))

        def ended() -> bool:
            if visit.run and visit.run.phase is Phase.PAUSED:  # Nobody is there to resume.
                raise SessionError(visit.run.problem)
            pilot.poll()
            return pilot.result is not None

        run_until(visit, ended)
        return _outcome(pilot.result)
    finally:
        visit.close()


def _strength(word: str) -> float:
    if not word.replace(".", "", 1).isdecimal() or float(word) > 100:
        raise argparse.ArgumentTypeError(f"expected a number from 0 to 100, not {word!r}")
    return float(word)


def _progress(step: str) -> str:
    return {
        "connect": tr("Connecting to the simulated subject…"),
        "calibrate": tr("Calibrating…"),
        "use": tr("The simulated subject is at work…"),
        "report": tr("Writing the report…"),
    }[step]


def _outcome(result: dict[str, Any] | None) -> Outcome:
    if result is None:
        return Outcome(tr("The demo was closed before its end."), status=1)
    lines = [
        *result["warnings"],
        result["summary"],
        tr("Recording: {recording}\nModel: {model}\nReport: {report}", **result),
    ]
    return Outcome("\n".join(lines), result)
