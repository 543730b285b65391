"""List, create, export, import or delete profiles, or compare a person's activities."""

import argparse
from dataclasses import asdict
from pathlib import Path

from app.cli.outcome import Outcome, say
from app.errors import SessionError
from assets.translations import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "action",
        choices=["list", "new", "compare", "export", "import", "delete"],
        help="compare ranks the activities that the person has tried",
    )
    parser.add_argument(
        "name", nargs="?", metavar="CODE|FILE", help="the profile's code; for import, the zip file"
    )
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="the zip to export to")
    parser.add_argument("--code", help="import under this code instead of the profile's own")
    parser.add_argument("--yes", action="store_true", help="really delete, recordings included")


def run(arguments: argparse.Namespace) -> Outcome:
    from app.session import profiles
    from app.session.profile_archive import export_profile, import_profile

    action, name = arguments.action, arguments.name
    if action == "list":
        found, problems = profiles.list_profiles()
        for problem in problems:
            say(problem)
        rows = [{"code": own.code, "folder": str(own.folder)} for own in found]
        text = "\n".join(own.code for own in found) or tr("There are no profiles yet.")
        return Outcome(text, {"profiles": rows, "warnings": problems})
    if not name:
        raise SessionError(tr("Name the profile's code, or for import its file."))
    if action == "compare":
        return _compare(name)
    if action == "new":
        name = profiles.create_profile(name).code
        done = tr("The profile {code} is created.", code=name)
    elif action == "import":
        name = import_profile(Path(name), arguments.code)
        done = tr("The profile is imported as {code}.", code=name)
    elif action == "export":
        if not arguments.output:
            raise SessionError(tr("Name the file to write with -o."))
        export_profile(profiles.open_profile(name).folder, arguments.output)
        done = tr("The profile {code} is saved as {path}.", code=name, path=arguments.output)
    else:
        profile = profiles.open_profile(name)
        if not arguments.yes:
            raise SessionError(
                tr("This deletes all recordings of {code} for good. Add --yes.", code=name)
            )
        profiles.delete_profile(profile)
        done = tr("The profile {code} is deleted, with its recordings.", code=name)
    return Outcome(done, {"code": name})


def _compare(code: str) -> Outcome:
    from app.session.profiles import open_profile
    from app.session.suitability import advice, standings

    ranked = standings(open_profile(code).history)
    lines = [advice(ranked), *(f"{own.title}: {own.words}" for own in ranked)]
    rows = [{**asdict(own), "last": own.last.isoformat()} for own in ranked]
    return Outcome("\n".join(lines), {"code": code, "activities": rows})
