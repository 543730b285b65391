"""Put Evoke, with its icon, in this user's applications menu."""

import argparse

from app.cli.outcome import Outcome
from assets.translations import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--remove", action="store_true", help="take it out of the menu again")


def run(arguments: argparse.Namespace) -> Outcome:
    from app.launcher.entries import add_entry, entry_path, remove_entry
    from app.session.desktop import display_problem

    if arguments.remove:
        removed = remove_entry()
        text = (
            tr("Evoke is out of the menu. Profiles and recordings are kept.")
            if removed
            else tr("Evoke was not in the menu.")
        )
        return Outcome(text, {"launcher": str(entry_path()), "removed": removed})
    path = add_entry()
    # A click on the icon has nowhere to say that no window can be opened.
    warnings = [problem] if (problem := display_problem()) else []
    lines = [tr("Evoke is in the applications menu: {path}", path=path), *warnings]
    return Outcome("\n".join(lines), {"launcher": str(path), "warnings": warnings})
