"""Open the operator's console (also what plain `evoke` does)."""

import argparse

from app.cli.outcome import Outcome
from app.errors import SessionError
from assets.translations import tr


def configure(parser: argparse.ArgumentParser) -> None:
    pass


def run(arguments: argparse.Namespace) -> Outcome:
    from app.session.desktop import display_problem

    if problem := display_problem():
        raise SessionError(tr("{problem} `evoke demo` works without a display.", problem=problem))
    from app.console.launch import run_console

    run_console()
    return Outcome()
