"""Keeps what was marked as bad in a recording. The recording itself is never changed."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

from app.errors import SessionError
from app.session.home import home, write_atomically
from assets.translations import tr
from processing.exclusions import Exclusions

FORMAT_VERSION = 1
_FINGERPRINT_BYTES = 2**20


def load_marks(recording: Path) -> Exclusions:
    path = _marks_path(recording)
    if not path.exists():
        return Exclusions()
    try:
        document = json.loads(path.read_bytes())
        if document["version"] != FORMAT_VERSION:
            raise SessionError(tr("A newer release wrote {path}. Update Evoke.", path=path))
        stretches_s = tuple((float(start), float(end)) for start, end in document["stretches_s"])
        return Exclusions(tuple(map(str, document["channels"])), stretches_s)
    except (ValueError, KeyError, TypeError) as error:
        raise SessionError(
            tr("{path} is damaged. Restore it from a backup, or move it away.", path=path)
        ) from error


def save_marks(recording: Path, marks: Exclusions) -> None:
    document = {"version": FORMAT_VERSION, **asdict(marks)}
    write_atomically(_marks_path(recording), json.dumps(document).encode())


def _marks_path(recording: Path) -> Path:
    """Named by the file's beginning, so that marks follow a file that is moved or renamed."""
    with recording.open("rb") as file:
        return (
            home() / "marks" / f"{hashlib.sha256(file.read(_FINGERPRINT_BYTES)).hexdigest()}.json"
        )
