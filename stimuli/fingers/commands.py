"""What the hand's scene can be told, and the names of the fingers."""

from dataclasses import dataclass

from assets.translations import tr

FINGERS = ("thumb", "index", "middle", "ring", "little")


def finger_name(finger: str) -> str:
    names = (
        tr("Thumb"),
        tr("Index finger"),
        tr("Middle finger"),
        tr("Ring finger"),
        tr("Little finger"),
    )
    return names[FINGERS.index(finger)]


@dataclass(frozen=True)
class Cue:
    """Light a finger and bend it. Marks `fingers/FINGER` and `trial/start`, then `trial/end`."""

    finger: str
    duration_s: float


@dataclass(frozen=True)
class Pose:
    """The decoded hand: each of `FINGERS` from 0, straight, to 1, bent."""

    flexions: tuple[float, ...]


@dataclass(frozen=True)
class Message:
    """Drop any cue, and show this instead of the hands."""

    text: str
