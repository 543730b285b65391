"""What a protocol asks of the auditory scene."""

from dataclasses import dataclass

UNDERRUN = "audio/underrun"
"""The sound broke off, and all that was still to be played has been dropped."""
COPY_START = "audio/start"
"""The first sample of the WAV file that copies the sound."""


@dataclass(frozen=True)
class Tone:
    """The sound at `place`, from the left, among `count`; None is the neutral sound.

    The next part begins `length_s` after this one.
    """

    place: int | None
    count: int
    length_s: float


@dataclass(frozen=True)
class Say:
    text: str


@dataclass(frozen=True)
class Rest:
    length_s: float


@dataclass(frozen=True)
class Mark:
    """A marker at the first sample of what follows."""

    text: str


Part = Tone | Say | Rest | Mark


@dataclass(frozen=True)
class Play:
    """Mix these into one buffer, and play it after whatever is playing."""

    parts: tuple[Part, ...]


@dataclass(frozen=True)
class Hush:
    """Drop every sound that has not begun, and its marker."""


@dataclass(frozen=True)
class Board:
    """What the screen shows: `labels` from left to right, one of which may be `marked`."""

    heading: str = ""
    labels: tuple[str, ...] = ()
    marked: int | None = None
