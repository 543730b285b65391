"""The matrix scene's settings and commands."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MatrixLook:
    """`size` is the matrix's share of the room available; colours are `#rrggbb`."""

    size: float = 0.9
    background: str = "#000000"
    idle: str = "#595959"
    flash: str = "#ffffff"
    cue: str = "#f0c419"
    result: str = "#56b4e9"


@dataclass(frozen=True)
class Page:
    """Everything on the screen but the flashes. It ends a running selection, silently.

    `rows` hold the symbols' names, `goal` the text to copy, and `text` what is written so far.
    `cue` and `result` are symbols to point out. `markers` are stamped when the page appears.
    """

    rows: tuple[tuple[str, ...], ...]
    goal: str = ""
    text: str = ""
    cue: str | None = None
    result: str | None = None
    message: str = ""
    markers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Select:
    """One whole selection on the current page, handed over ahead of time.

    Its first frame marks `select/start`, and `cue/` if there is a cue. The cue stays pointed out
    for most of `lead_in_s`; then the groups flash in turn, each marked `flash/`, one every
    `interval_s` for `flash_s`. `select/end` follows the last flash.
    """

    groups: tuple[tuple[str, ...], ...]
    cue: str | None
    lead_in_s: float
    flash_s: float
    interval_s: float
