"""What the movement scene can be told, and the names of the movements."""

from dataclasses import dataclass

from assets.translations import tr

SPEEDS = ("slow", "fast")


def speed_name(label: str) -> str:
    return {"slow": tr("Slow"), "fast": tr("Fast")}.get(label, label)


@dataclass(frozen=True)
class Move:
    """Name the movement for `prepare_s`, then give the go signal for `duration_s`.

    Its first frame marks `imagery/LABEL` and `trial/start`, and `trial/end` follows its last.
    """

    label: str
    prepare_s: float
    duration_s: float
    again: bool = False


@dataclass(frozen=True)
class Result:
    """Show what was decoded. Its first frame marks `result/LABEL`, then `feedback/shown`."""

    label: str


@dataclass(frozen=True)
class Message:
    """Drop any trial, and show this."""

    text: str
