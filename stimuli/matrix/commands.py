"""The matrix scene's settings and commands."""

from dataclasses import dataclass

HIGHLIGHTS = ("brighten", "colour", "enlarge", "face")


@dataclass(frozen=True)
class MatrixLook:
    """`size` is the matrix's share of the room available; colours are `#rrggbb`.

    `highlight` is one of `HIGHLIGHTS`.
    """

    size: float = 0.9
    background: str = "#000000"
    idle: str = "#595959"
    flash: str = "#ffffff"
    cue: str = "#f0c419"
    result: str = "#56b4e9"
    highlight: str = "brighten"


@dataclass(frozen=True)
class Page:
    """Everything on the screen but the flashes. It ends a running selection, silently.

    `rows` hold the symbols' names, `goal` the text to copy, and `text` what is written so far.
    `cue` and `result` are symbols to point out. `markers` are stamped when the page appears.
    `labels` pair a name with what its key shows, where that is not the name itself.
    """

    rows: tuple[tuple[str, ...], ...]
    goal: str = ""
    text: str = ""
    cue: str | None = None
    result: str | None = None
    message: str = ""
    markers: tuple[str, ...] = ()
    labels: tuple[tuple[str, str], ...] = ()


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
    open_ended: bool = False


@dataclass(frozen=True)
class More:
    """Further groups for an `open_ended` selection, which waits in the dark if it runs out.

    `select/end` follows the `last` of them.
    """

    groups: tuple[tuple[str, ...], ...]
    last: bool = False
