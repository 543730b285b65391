"""A folder for each person, under a code rather than a name."""

import hashlib
import re
import shutil
import unicodedata
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import tomli_w

from app.errors import PLAIN_ERRORS, SessionError, explain
from app.session.documents import reading, replace_document, require_version, texts
from app.session.history import Entry, load_history, save_history
from app.session.home import home
from app.session.settings import Settings, load_settings, save_settings
from assets.translations import tr
from processing.model_file import load_model
from processing.paradigms import kind_of
from processing.text_file import parsed_toml, read_text

FORMAT_VERSION = 1
MAX_BYTES = 4 * 2**20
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
        self.history = self._load_history()

    @property
    def code(self) -> str:
        return self.record.code

    def path(self, relative: str) -> Path:
        """Where a file that the record or the history names is."""
        path = self.folder / relative
        if "\0" in relative or not path.resolve().is_relative_to(self.folder.resolve()):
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
            _save_record(record, self.folder)
            self.record = record

    def add(self, entry: Entry) -> None:
        self.history = [*self._load_history(), entry]
        save_history(self.history, self.folder / "history.json")

    def load_settings(self) -> Settings:
        return load_settings(self.folder / "settings.toml")

    def save_settings(self, settings: Settings) -> None:
        save_settings(settings, self.folder / "settings.toml")

    def _load_history(self) -> list[Entry]:
        """A history may list movement under `imagery`, but only before any true imagery."""
        entries = load_history(self.folder / "history.json")
        for at, entry in enumerate(entries):
            if entry.paradigm == "imagery" and entry.model:
                with suppress(*PLAIN_ERRORS):
                    if kind_of(load_model(self.path(entry.model))) != "movement":
                        break
                    entries[at] = replace(entry, paradigm="movement")
        return entries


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
        except (SessionError, OSError) as error:
            problems.append(explain(error))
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
    """If only the record of this code was lost, the settings and history are taken up again."""
    folder = free_folder(code)
    _save_record(Record(code.strip()), folder)
    profile = Profile(folder)
    if not (folder / "settings.toml").exists():
        profile.save_settings(settings or Settings())
    return profile


def delete_profile(profile: Profile) -> None:
    shutil.rmtree(profile.folder)


def _save_record(record: Record, folder: Path) -> None:
    text = tomli_w.dumps({"version": FORMAT_VERSION, **asdict(record)})
    replace_document(folder / RECORD_FILE, text.encode(errors="replace"), _load_record)


def _load_record(path: Path) -> Record:
    with reading(path):
        document = parsed_toml(read_text(path, MAX_BYTES))
        require_version(document.pop("version"), FORMAT_VERSION, path)
        record = Record(**document)
        for name, example in asdict(Record("")).items():
            if type(getattr(record, name)) is not type(example):
                raise TypeError(name)
        texts([*record.models.values(), *record.unfinished, *record.unfinished_goal])
    return record
