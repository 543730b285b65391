"""Parses the command line, runs one command, and turns its errors into one plain message."""

import argparse
import importlib
import json
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from importlib.metadata import version

from app.errors import PLAIN_ERRORS, explain
from assets.translations import tr

COMMANDS = (
    "console",
    "demo",
    "info",
    "convert",
    "calibrate",
    "decode",
    "evaluate",
    "analyze",
    "drift",
    "report",
    "study",
    "profile",
    "record",
    "replay",
    "simulate",
    "doctor",
    "launcher",
)
"""Each is a module here with `configure(parser)` and `run(arguments) -> Outcome`. Its docstring
is its help, and it imports heavy libraries inside `run`, so that every command starts quickly."""
ALIASES = {"analyze": ("analyse",)}


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="evoke", description="A brain-computer interface. With no command, opens the console."
    )
    parser.add_argument("--version", action="version", version=f"evoke {version('evoke-bci')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f"app.cli.{name}")
        command = commands.add_parser(
            name, aliases=ALIASES.get(name, ()), help=module.__doc__, description=module.__doc__
        )
        module.configure(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    arguments = build_parser().parse_args(words or ["console"])
    try:
        # Libraries print as they please; standard output is kept for the result.
        with redirect_stdout(sys.stderr):
            outcome = arguments.run(arguments)
    except PLAIN_ERRORS as error:
        print(f"evoke: {explain(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"evoke: {tr('Interrupted. What was recorded is kept.')}", file=sys.stderr)
        return 130
    except Exception as error:
        if os.environ.get("EVOKE_DEBUG"):
            raise
        print(f"evoke: {explain(error)}", file=sys.stderr)
        return 1
    _print(json.dumps(outcome.data, allow_nan=False) if arguments.json else outcome.text)
    return outcome.status


def _print(text: str) -> None:
    """Survives a terminal that lacks some characters, and a reader that has stopped reading."""
    encoding = sys.stdout.encoding or "utf-8"
    try:
        if text:
            print(text.encode(encoding, "replace").decode(encoding), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
