"""Settings, and the TOML file that keeps them."""

import re
import tomllib
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import tomli_w

from app.errors import SessionError
from app.protocols.game import GameSettings
from app.protocols.speller import SpellerSettings
from app.session.home import write_atomically
from assets.translations import tr
from stimuli.display.messages import DisplaySettings
from stimuli.matrix.commands import MatrixLook

FORMAT_VERSION = 1

LIMITS: dict[str, tuple[float, float]] = {
    "speller.flash_ms": (15, 1000),
    "speller.interval_ms": (30, 2000),
    "speller.pause_s": (0.5, 30),
    "speller.calibration_letters": (2, 60),
    "speller.calibration_repetitions": (1, 30),
    "speller.threshold": (0.5, 0.999),
    "speller.repetitions": (1, 30),
    "matrix.size": (0.2, 1),
    "game.left_hz": (3, 70),
    "game.right_hz": (3, 70),
    "game.fire_hz": (3, 70),
    "game.turn_deg_per_s": (5, 120),
    "game.target_size_deg": (8, 40),
    "timing.latency_ms": (0, 500),
}


@dataclass(frozen=True)
class TimingSettings:
    """Markers go out over LSL whenever the signal comes by LSL, or with `publish_markers`."""

    latency_ms: float = 0.0
    publish_markers: bool = False


@dataclass(frozen=True)
class Settings:
    """Each field is a table of the file. A key such as `speller.pause_s` names one setting."""

    speller: SpellerSettings = field(default_factory=SpellerSettings)
    matrix: MatrixLook = field(default_factory=MatrixLook)
    game: GameSettings = field(default_factory=GameSettings)
    display: DisplaySettings = field(default_factory=DisplaySettings)
    timing: TimingSettings = field(default_factory=TimingSettings)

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
    write_atomically(path, tomli_w.dumps({"version": FORMAT_VERSION, **asdict(settings)}).encode())


def load_settings(path: Path) -> Settings:
    """The defaults stand in for a missing file, table or setting."""
    if not path.exists():
        return Settings()
    try:
        return _parsed(tomllib.loads(_text(path.read_bytes())))
    except (ValueError, RecursionError, SessionError) as error:
        raise SessionError(
            tr(
                "{path} cannot be read: {reason} Correct the file, or delete it to start afresh.",
                path=path,
                reason=str(error).rstrip(".") + ".",
            )
        ) from error


def _text(content: bytes) -> str:
    """Windows editors save with a byte-order mark, or in UTF-16."""
    return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")


def _parsed(document: dict[str, Any]) -> Settings:
    if document.pop("version", FORMAT_VERSION) != FORMAT_VERSION:
        raise SessionError(tr("A newer release of Evoke wrote it."))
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
    elif isinstance(default, str) and default.startswith("#"):
        if isinstance(value, str) and re.fullmatch(r"#[0-9a-fA-F]{6}", value):
            return value
        wanted = tr("a colour such as {example}", example=default)
    elif type(value) is type(default):
        return value
    else:
        wanted = tr("true or false") if isinstance(default, bool) else tr("a text in quotes")
    raise SessionError(
        tr("{key} must be {wanted}, not {value!r}.", key=key, wanted=wanted, value=value)
    )
