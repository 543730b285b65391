"""A folder for each person, under a code rather than a name."""

import hashlib
import re
import shutil
import tomllib
import unicodedata
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import tomli_w

from app.errors import SessionError
from app.session.history import Entry, load_history, save_history
from app.session.home import home, read_text, write_atomically
from app.session.settings import Settings, load_settings, save_settings
from assets.translations import tr

FORMAT_VERSION = 1
RECORD_FILE = "profile.toml"
_LONGEST_CODE = 60


@dataclass(frozen=True)
class Record:
    """`models` gives each paradigm's current model. `unfinished` is a text that was cut short."""

    code: str
    notes: str = ""
    cleared_for_flicker: bool = False
    activity: str = ""
    models: dict[str, str] = field(default_factory=dict)
    unfinished: list[str] = field(default_factory=list)
    unfinished_goal: list[str] = field(default_factory=list)


class Profile:
    """Every change is on the disk before the call returns."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.record = _load_record(folder / RECORD_FILE)
        self.history = load_history(folder / "history.json")

    @property
    def code(self) -> str:
        return self.record.code

    def path(self, relative: str) -> Path:
        """Where a file that the record or the history names is."""
        path = self.folder / relative
        if not path.resolve().is_relative_to(self.folder.resolve()):
            raise SessionError(
                tr("The profile names {path}, outside its folder. Import it again.", path=relative)
            )
        return path

    def relative(self, path: Path) -> str | None:
        """The name to store for a file; None if it is not in this profile."""
        inside = path.is_relative_to(self.folder)
        return path.relative_to(self.folder).as_posix() if inside else None

    def update(self, **changes: Any) -> None:
        record = replace(self.record, **changes)
        if record != self.record:
            self.record = record
            _save_record(record, self.folder)

    def add(self, entry: Entry) -> None:
        self.history = [*load_history(self.folder / "history.json"), entry]
        save_history(self.history, self.folder / "history.json")

    def load_settings(self) -> Settings:
        return load_settings(self.folder / "settings.toml")

    def save_settings(self, settings: Settings) -> None:
        save_settings(settings, self.folder / "settings.toml")


def profiles_folder() -> Path:
    return home() / "profiles"


def folder_of(code: str) -> Path:
    """Any code gives a harmless name, and codes that differ only in case give the same."""
    plain = unicodedata.normalize("NFKC", code).strip().casefold()
    readable = "-".join(re.findall(r"[a-z0-9]+", plain))[:24] or "person"
    digest = hashlib.sha256(plain.encode(errors="replace")).hexdigest()[:8]
    return profiles_folder() / f"{readable}-{digest}"


def list_profiles() -> tuple[list[Profile], list[str]]:
    """The profiles, the latest used first; and what is wrong with any that cannot be opened."""
    profiles, problems = [], []
    records = profiles_folder().glob(f"[!.]*/{RECORD_FILE}")
    for record in sorted(records, key=lambda path: -path.parent.stat().st_mtime):
        try:
            profiles.append(Profile(record.parent))
        except SessionError as error:
            problems.append(str(error))
    return profiles, problems


def open_profile(code: str) -> Profile:
    if not (folder_of(code) / RECORD_FILE).is_file():
        raise SessionError(
            tr("There is no profile {code}. `evoke profile list` names them all.", code=code)
        )
    return Profile(folder_of(code))


def free_folder(code: str) -> Path:
    """The folder for a new profile, if the code is usable and nobody has it."""
    if not code.strip() or len(code) > _LONGEST_CODE or not code.isprintable():
        raise SessionError(
            tr("Type a code of 1 to {most} characters, such as P01.", most=_LONGEST_CODE)
        )
    if (folder_of(code) / RECORD_FILE).exists():
        raise SessionError(tr("There already is a profile {code}. Choose another code.", code=code))
    return folder_of(code)


def create_profile(code: str, settings: Settings | None = None) -> Profile:
    folder = free_folder(code)
    _save_record(Record(code.strip()), folder)
    profile = Profile(folder)
    profile.save_settings(settings or Settings())
    return profile


def delete_profile(profile: Profile) -> None:
    shutil.rmtree(profile.folder)


def _save_record(record: Record, folder: Path) -> None:
    text = tomli_w.dumps({"version": FORMAT_VERSION, **asdict(record)})
    write_atomically(folder / RECORD_FILE, text.encode(errors="replace"))


def _load_record(path: Path) -> Record:
    try:
        document = tomllib.loads(read_text(path))
        if document.pop("version") != FORMAT_VERSION:
            raise SessionError(tr("A newer release wrote {path}. Update Evoke.", path=path))
        record = Record(**document)
        for name, example in asdict(Record("")).items():
            if type(getattr(record, name)) is not type(example):
                raise TypeError(name)
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise SessionError(
            tr("{path} is damaged. Restore it from a backup, or move it away.", path=path)
        ) from error
    return record
