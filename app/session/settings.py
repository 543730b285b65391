"""Settings, and the TOML file that keeps them."""

import re
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import tomli_w

from app.errors import SessionError
from app.protocols.auditory import settings as auditory_settings
from app.protocols.composing import WritingSettings
from app.protocols.cursor import settings as cursor_settings
from app.protocols.fingers import settings as fingers_settings
from app.protocols.game import GameSettings
from app.protocols.hexospell import settings as hexospell_settings
from app.protocols.imagery import settings as imagery_settings
from app.protocols.selections import SpellerSettings
from app.session.documents import replace_document
from assets.translations import tr
from processing.p300.planning import SCHEDULES
from processing.text_file import parsed_toml, read_text
from stimuli.display.messages import DisplaySettings
from stimuli.matrix.commands import HIGHLIGHTS, MatrixLook

FORMAT_VERSION = 1
MAX_BYTES = 250_000

LIMITS: dict[str, tuple[float, float]] = {
    "speller.flash_ms": (15, 1000),
    "speller.interval_ms": (30, 2000),
    "speller.pause_s": (0.5, 30),
    "speller.calibration_letters": (2, 60),
    "speller.calibration_repetitions": (1, 30),
    "speller.threshold": (0.5, 0.999),
    "speller.repetitions": (1, 30),
    "writing.threshold": (0.5, 0.999),
    "matrix.size": (0.2, 1),
    "game.left_hz": (3, 70),
    "game.right_hz": (3, 70),
    "game.fire_hz": (3, 70),
    "game.turn_deg_per_s": (5, 120),
    "game.target_size_deg": (8, 40),
    "timing.latency_ms": (0, 500),
    "montage.scale": (1e-12, 1e12),
    "source.strength": (0, 5),
    **auditory_settings.LIMITS,
    **cursor_settings.LIMITS,
    **fingers_settings.LIMITS,
    **hexospell_settings.LIMITS,
    **imagery_settings.LIMITS,
}
CHOICES: dict[str, tuple[str, ...]] = {
    "speller.schedule": ("rows", "checkerboard"),
    "writing.schedule": SCHEDULES,
    "writing.language": ("", "en", "fr", "none"),
    "writing.voice": ("system", "piper"),
    "matrix.highlight": HIGHLIGHTS,
    **auditory_settings.CHOICES,
    **cursor_settings.CHOICES,
    **fingers_settings.CHOICES,
    **hexospell_settings.CHOICES,
    **imagery_settings.CHOICES,
}


@dataclass(frozen=True)
class TimingSettings:
    """Markers and decisions go out over LSL if the signal comes by it, or `publish_markers`."""

    latency_ms: float = 0.0
    publish_markers: bool = False


@dataclass(frozen=True)
class MontageSettings:
    """The user's names for the channels of the signal `stream`. `scale` corrects its unit."""

    stream: str = ""
    channels: tuple[str, ...] = ()
    auxiliary: tuple[str, ...] = ()
    scale: float = 1.0


@dataclass(frozen=True)
class SourceSettings:
    """The last connection. `kind` is `lsl`, `brainflow` or `simulator`; `name` says which.

    The simulator's `name` is its cap.
    """

    kind: str = ""
    name: str = ""
    port: str = ""
    strength: float = 1.0


@dataclass(frozen=True)
class ConsoleSettings:
    """`language` is `en` or `fr`, and `theme` is `light` or `dark`; empty follows the system."""

    language: str = ""
    theme: str = ""


@dataclass(frozen=True)
class Settings:
    """Each field is a table of the file. A key such as `speller.pause_s` names one setting."""

    speller: SpellerSettings = field(default_factory=SpellerSettings)
    writing: WritingSettings = field(default_factory=WritingSettings)
    matrix: MatrixLook = field(default_factory=MatrixLook)
    game: GameSettings = field(default_factory=GameSettings)
    display: DisplaySettings = field(default_factory=DisplaySettings)
    timing: TimingSettings = field(default_factory=TimingSettings)
    montage: MontageSettings = field(default_factory=MontageSettings)
    source: SourceSettings = field(default_factory=SourceSettings)
    console: ConsoleSettings = field(default_factory=ConsoleSettings)
    auditory: auditory_settings.AuditorySettings = field(
        default_factory=auditory_settings.AuditorySettings
    )
    cursor: cursor_settings.CursorSettings = field(default_factory=cursor_settings.CursorSettings)
    fingers: fingers_settings.FingersSettings = field(
        default_factory=fingers_settings.FingersSettings
    )
    hexospell: hexospell_settings.HexospellSettings = field(
        default_factory=hexospell_settings.HexospellSettings
    )
    imagery: imagery_settings.ImagerySettings = field(
        default_factory=imagery_settings.ImagerySettings
    )

    def value(self, key: str) -> Any:
        table, name = key.split(".")
        return getattr(getattr(self, table), name)

    def changed(self, key: str, value: object) -> "Settings":
        table, name = key.split(".")
        value = _checked(key, value, Settings().value(key))
        return replace(self, **{table: replace(getattr(self, table), **{name: value})})

    def keys(self) -> list[str]:
        return [
            f"{table.name}.{setting.name}"
            for table in fields(self)
            for setting in fields(getattr(self, table.name))
        ]


def save_settings(settings: Settings, path: Path) -> None:
    text = tomli_w.dumps({"version": FORMAT_VERSION, **asdict(settings)})
    replace_document(path, text.encode(errors="replace"), load_settings)


def load_settings(path: Path) -> Settings:
    """The defaults stand in for a missing file, table or setting."""
    if not path.exists():
        return Settings()
    try:
        return _parsed(parsed_toml(read_text(path, MAX_BYTES)))
    except (ValueError, SessionError) as error:
        raise SessionError(
            tr(
                "{path} cannot be read: {reason} Correct the file, or delete it to start afresh.",
                path=path,
                reason=str(error).rstrip(".") + ".",
            )
        ) from error


def _parsed(document: dict[str, Any]) -> Settings:
    version = document.pop("version", 1)
    if type(version) is int and version > FORMAT_VERSION:
        raise SessionError(tr("A newer release of Evoke wrote it."))
    if version not in range(1, FORMAT_VERSION + 1):
        raise SessionError(
            tr("Its first line must be: version = {version}", version=FORMAT_VERSION)
        )
    settings = Settings()
    known = settings.keys()
    for table, values in document.items():
        for name, value in values.items() if isinstance(values, dict) else [("", values)]:
            key = f"{table}.{name}".lower()
            if key not in known:
                raise SessionError(tr("There is no setting called {key}.", key=key.rstrip(".")))
            settings = settings.changed(key, value)
    return settings


def _checked(key: str, value: Any, default: object) -> object:
    if key in LIMITS:
        low, high = LIMITS[key]
        if type(value) in (int, float) and low <= value <= high:
            return round(value) if isinstance(default, int) else float(value)
        wanted = tr("a number from {low:g} to {high:g}", low=low, high=high)
    elif key in CHOICES:
        if isinstance(value, str) and value.lower() in CHOICES[key]:
            return value.lower()
        wanted = tr("one of {choices}", choices=", ".join(map(repr, CHOICES[key])))
    elif isinstance(default, str) and default.startswith("#"):
        if isinstance(value, str) and re.fullmatch(r"#[0-9a-fA-F]{6}", value):
            return value
        wanted = tr("a colour such as {example}", example=default)
    elif isinstance(default, tuple):
        if isinstance(value, list | tuple) and all(isinstance(name, str) for name in value):
            return tuple(value)
        wanted = tr("a list of texts in quotes")
    elif type(value) is type(default):
        return value
    else:
        wanted = tr("true or false") if isinstance(default, bool) else tr("a text in quotes")
    raise SessionError(
        tr("{key} must be {wanted}, not {value!r}.", key=key, wanted=wanted, value=value)
    )
