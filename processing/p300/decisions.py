"""What the speller's decoder is told, and what it concludes."""

from collections.abc import Mapping
from dataclasses import dataclass

from processing.model_file import Model


@dataclass(frozen=True)
class Stopping:
    """When a selection ends: once sure enough, or after exactly `repetitions` of each group.

    With `needs_attention`, nothing is selected unless the flashes show that the writer attends.
    """

    threshold: float = 0.97
    repetitions: int | None = None
    needs_attention: bool = False


@dataclass(frozen=True)
class FlashScore:
    """The score of the flash or stimulus at `time_s`; larger for a target."""

    time_s: float
    score: float


@dataclass(frozen=True)
class Belief:
    """Each candidate's probability so far, in the selection that began at `started_s`."""

    started_s: float
    probabilities: Mapping[str, float]
    flashes: int


@dataclass(frozen=True)
class Selection:
    """The outcome of the selection that began at `started_s`.

    `flashes` counts those shown before the decision, those during the last epoch included.
    `symbol` is None when nothing could be selected.
    """

    started_s: float
    decided_s: float
    symbol: str | None
    probability: float
    flashes: int


@dataclass(frozen=True)
class Revision:
    """Second thoughts: the symbol of each earlier selection, by its `started_s`."""

    symbols: Mapping[float, str]


@dataclass(frozen=True)
class Learned:
    """A model learned while spelling, and shown to be worth keeping."""

    model: Model
