"""List, create, export, import or delete people's profiles."""

import argparse
from pathlib import Path

from app.cli.outcome import Outcome, say
from app.errors import SessionError
from assets.translations import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=["list", "new", "export", "import", "delete"])
    parser.add_argument("name", nargs="?", metavar="CODE|FILE", help="for import, the zip file")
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
    if action == "new":
        name = profiles.create_profile(name).code
    elif action == "import":
        name = import_profile(Path(name), arguments.code)
    elif action == "export":
        if not arguments.output:
            raise SessionError(tr("Name the file to write with -o."))
        export_profile(profiles.open_profile(name).folder, arguments.output)
    else:
        profile = profiles.open_profile(name)
        if not arguments.yes:
            raise SessionError(
                tr("This deletes all recordings of {code} for good. Add --yes.", code=name)
            )
        profiles.delete_profile(profile)
    return Outcome(tr("Done: {code}", code=name), {"code": name})
