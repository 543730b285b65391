"""Keeps what was marked as bad in a recording. The recording itself is never changed."""

import hashlib
import json
import math
from dataclasses import asdict
from pathlib import Path

from app.session.documents import reading, replace_document, require_version, texts
from app.session.home import home
from processing.exclusions import Exclusions
from processing.text_file import read_text

FORMAT_VERSION = 1
MAX_BYTES = 4 * 2**20
_FINGERPRINT_BYTES = 2**20


def load_marks(recording: Path) -> Exclusions:
    path = _marks_path(recording)
    return _loaded(path) if path.exists() else Exclusions()


def save_marks(recording: Path, marks: Exclusions) -> None:
    document = {"version": FORMAT_VERSION, **asdict(marks)}
    replace_document(_marks_path(recording), json.dumps(document).encode(), _loaded)


def _loaded(path: Path) -> Exclusions:
    with reading(path):
        document = json.loads(read_text(path, MAX_BYTES))
        require_version(document["version"], FORMAT_VERSION, path)
        stretches_s = tuple((float(start), float(end)) for start, end in document["stretches_s"])
        if not all(0 <= end_s - start_s < math.inf for start_s, end_s in stretches_s):
            raise ValueError("a stretch ends before it begins, or never")
        return Exclusions(texts(document["channels"]), stretches_s)


def _marks_path(recording: Path) -> Path:
    """Named by the file's beginning, so that marks follow a file that is moved or renamed."""
    with recording.open("rb") as file:
        return (
            home() / "marks" / f"{hashlib.sha256(file.read(_FINGERPRINT_BYTES)).hexdigest()}.json"
        )
