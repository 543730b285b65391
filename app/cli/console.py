"""Open the operator's console (also what plain `evoke` does)."""

import argparse
from importlib import import_module

from app.cli.outcome import Outcome
from app.errors import SessionError
from assets.translations import tr

_PLAIN_REFUSAL_S = 0.02


def configure(parser: argparse.ArgumentParser) -> None:
    pass


def run(arguments: argparse.Namespace) -> Outcome:
    if problem := probe_display():
        raise SessionError(tr("{problem} `evoke demo` works without a display.", problem=problem))
    from app.console.launch import run_console

    run_console()
    return Outcome()


def probe_display() -> str | None:
    """Another process tries the display; meanwhile this one loads its slowest library."""
    from concurrent.futures import ThreadPoolExecutor, wait

    from app.session.desktop import display_problem

    with ThreadPoolExecutor(1) as pool:
        probe = pool.submit(display_problem)
        if wait([probe], _PLAIN_REFUSAL_S).not_done:
            import_module("scipy.signal")
        return probe.result()
