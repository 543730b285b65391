"""What the imagery scene can be told, and the names of the classes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from assets.translations import tr
from processing.markers import REST

CLASSES = ("left", "right", "feet", REST)


def class_name(label: str) -> str:
    names = {"left": tr("Left hand"), "right": tr("Right hand"), "feet": tr("Feet")}
    return (names | {REST: tr("Rest")}).get(label, label)


def in_order(labels: Sequence[str]) -> list[str]:
    """As in `CLASSES`, then any others."""
    return sorted(labels, key=[*CLASSES, *labels].index)


def bar_lengths(scores: Mapping[str, float]) -> dict[str, float]:
    """How far each score is above chance: 0 at chance or below, 1 at certainty."""
    chance = 1 / len(scores) if scores else 0.0
    return {name: max(0.0, (score - chance) / (1 - chance)) for name, score in scores.items()}


@dataclass(frozen=True)
class Cue:
    """A cross for `wait_s`, then the class's picture for `duration_s`.

    The picture's first frame marks `imagery/LABEL` and `trial/start`; `trial/end` follows its last.
    """

    label: str
    wait_s: float
    duration_s: float


@dataclass(frozen=True)
class Bar:
    """The decoder's latest scores, by class; none empty the bar. It moves only during a cue."""

    scores: Mapping[str, float]


@dataclass(frozen=True)
class Outcome:
    """Show how the trial was read."""

    cue: str
    result: str


@dataclass(frozen=True)
class Message:
    """Drop any trial, and show this."""

    text: str


@dataclass(frozen=True)
class Look:
    """One frame. `lengths` has a bar's length, 0 to 1, for each class that has a bar."""

    lengths: Mapping[str, float]
    cue: str = ""
    result: str = ""
    message: str = ""
