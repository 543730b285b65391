"""What a person has done with Evoke, task by task."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

from app.activities import ACTIVITIES
from app.errors import SessionError
from app.session.home import write_atomically
from assets.translations import tr

FORMAT_VERSION = 1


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
    try:
        document = json.loads(path.read_bytes())
        if document["version"] != FORMAT_VERSION:
            raise SessionError(tr("A newer release wrote {path}. Update Evoke.", path=path))
        return [
            Entry(
                datetime.fromisoformat(own["when"]),
                str(own["paradigm"]),
                str(own["task"]),
                tuple(map(str, own["recordings"])),
                own["model"] and str(own["model"]),
                {name: float(value) for name, value in own["figures"].items()},
            )
            for own in document["entries"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise SessionError(
            tr("{path} is damaged. Restore it from a backup, or move it away.", path=path)
        ) from error


def save_history(entries: list[Entry], path: Path) -> None:
    rows = [{**asdict(entry), "when": entry.when.isoformat()} for entry in entries]
    document = {"version": FORMAT_VERSION, "entries": rows}
    write_atomically(path, json.dumps(document, indent=1).encode())
