"""Sections as one file that needs nothing else: HTML or PDF."""

import json
import subprocess
import sys
from collections.abc import Sequence
from datetime import date
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from app.errors import SessionError
from app.session.desktop import qt_problem
from app.session.home import write_atomically
from assets.translations import language, tr

if TYPE_CHECKING:
    from app.report.sections import Section

MAKER = "Evoke report"
"""Written near the start of either format, so that a report can be told from any other file."""
_SIGNATURES = (f'name="generator" content="{MAKER}"'.encode(), MAKER.encode("utf-16-be"))
_SUFFIXES = (".html", ".htm", ".pdf")


def require_report_path(path: Path) -> None:
    """A slip in the name must not cost a recording, or any other file."""
    if path.suffix.lower() not in _SUFFIXES:
        raise SessionError(tr("{path} is not a report's name. End it in .html or .pdf.", path=path))
    if not path.exists():
        return
    if path.is_file():
        with path.open("rb") as file:
            start = file.read(4096)
        if not start or any(signature in start for signature in _SIGNATURES):
            return
    raise SessionError(tr("{path} exists and is not a report. Choose another name.", path=path))


def write_document(
    path: Path,
    title: str,
    summary: Sequence["Section"],
    details: Sequence["Section"],
    simulated: bool,
) -> None:
    """On paper, the `details` begin a new page."""
    require_report_path(path)
    words = {
        "title": title,
        "notice": tr("Simulated: this EEG comes from a program, not a person.")
        if simulated
        else "",
        "note": tr("Note:"),
        "maker": MAKER,
        "language": language(),
        "footer": tr(
            "Made by Evoke {version} on {date}. Evoke is not a certified medical device.",
            version=version("evoke-bci"),
            date=date.today().isoformat(),
        ),
    }
    if simulated:
        words["footer"] = f"{tr('Simulated.')} {words['footer']}"
    if path.suffix.lower() == ".pdf":
        content = _pdf(words, summary, details)
    else:
        page = _templates().get_template("report.html")
        content = page.render(words, summary=summary, details=details).encode(errors="replace")
    write_atomically(path, content)


@cache
def _templates() -> Environment:
    return Environment(
        loader=PackageLoader("app.report", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _pdf(
    words: dict[str, Any], summary: Sequence["Section"], details: Sequence["Section"]
) -> bytes:
    """Qt sets the pages in a process of its own, which leaves the caller's Qt alone."""
    from matplotlib import get_data_path

    block = _templates().get_template("printed.html")
    parts = [
        [block.render(words, section=own, first=own is summary[0]) for own in sections]
        for sections in (summary, details)
    ]
    fonts = Path(get_data_path(), "fonts", "ttf")
    order = {
        **words,
        "parts": [part for part in parts if part],
        "fonts": [str(fonts / name) for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")],
    }
    printed = subprocess.run(
        [sys.executable, "-P", str(Path(__file__).with_name("printer.py"))],
        input=json.dumps(order).encode(),
        capture_output=True,
    )
    if printed.returncode or not printed.stdout.startswith(b"%PDF"):
        last_words = printed.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise SessionError(
            tr(
                "The PDF could not be made. End the name in .html instead. {reason}",
                reason=qt_problem() or last_words,
            )
        )
    return printed.stdout
