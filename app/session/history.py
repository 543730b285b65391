"""What a person has done with Evoke, task by task."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from app.activities import ACTIVITIES
from app.session.documents import reading, require_version, texts
from app.session.home import write_atomically
from processing.text_file import read_text

FORMAT_VERSION = 1
MAX_BYTES = 32 * 2**20
_YEARS = range(1900, 3000)


@dataclass(frozen=True)
class Entry:
    """One task. Paths are relative to the profile's folder, with forward slashes.

    `model` was trained by a `calibration`, and used by any other task. `figures` may hold `auc`,
    `accuracy`, `symbols_per_minute`, a game's `hits`, and its `seconds` if it was finished;
    `bits_per_minute`; a regression's `correlation`; and `simulated`, which is 1.
    """

    when: datetime
    paradigm: str
    task: str
    recordings: tuple[str, ...] = ()
    model: str | None = None
    figures: Mapping[str, float] = field(default_factory=dict)

    @property
    def activity(self) -> str:
        return self.task if self.task in ACTIVITIES else self.paradigm

    @property
    def simulated(self) -> bool:
        return "simulated" in self.figures


def load_history(path: Path) -> list[Entry]:
    if not path.exists():
        return []
    with reading(path):
        document = json.loads(read_text(path, MAX_BYTES))
        require_version(document["version"], FORMAT_VERSION, path)
        if not isinstance(document["entries"], list):
            raise TypeError("expected a list of entries")
        return [_entry(own) for own in document["entries"]]


def _entry(stored: dict[str, Any]) -> Entry:
    when = datetime.fromisoformat(stored["when"])
    if when.year not in _YEARS:
        raise ValueError("the date is out of range")
    if when.tzinfo:  # The others are in local time, and could not be compared with it.
        when = when.astimezone().replace(tzinfo=None)
    paradigm, task = texts([stored["paradigm"], stored["task"]])
    model = None if stored["model"] is None else texts([stored["model"]])[0]
    figures = {name: float(value) for name, value in stored["figures"].items()}
    return Entry(when, paradigm, task, texts(stored["recordings"]), model, figures)


def save_history(entries: list[Entry], path: Path) -> None:
    rows = [{**asdict(entry), "when": entry.when.isoformat()} for entry in entries]
    document = {"version": FORMAT_VERSION, "entries": rows}
    write_atomically(path, json.dumps(document, indent=1).encode())
