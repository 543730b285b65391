"""The paradigms that can be calibrated, decoded and evaluated from recordings."""

import importlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, cast

from assets.translations import tr
from processing.errors import DataError
from processing.model_file import Model
from processing.recording import Recording

MARKER_KINDS = {
    "p300": frozenset({"flash", "stimulus"}),
    "ssvep": frozenset({"ssvep", "flicker"}),
    "imagery": frozenset({"imagery"}),
    "errp": frozenset({"feedback"}),
    "auditory": frozenset({"sound"}),
    "cursor": frozenset({"cursor"}),
    "fingers": frozenset({"fingers"}),
}
"""The markers that reveal each paradigm, whose `Paradigm` is `processing.NAME.offline`."""
_SPECIAL_CASES = {"p300": "auditory"}
"""A paradigm that uses another's markers, and is told from it by a few of its own."""


@dataclass(frozen=True)
class Options:
    """The user's choices. A paradigm reads those that concern it."""

    method: str = "default"
    repetitions: int | None = None
    progress: Callable[[float], None] | None = None
    window_s: float | None = None
    language: str | None = None
    adapt: bool = False
    targets: tuple[str, ...] = ()


@dataclass(frozen=True)
class Findings:
    """A result as JSON data, and the same in words."""

    data: Mapping[str, Any]
    text: str


class Paradigm(Protocol):
    def calibrate(self, recordings: Sequence[Recording], options: Options) -> Model:
        """Train and cross-validate."""

    def describe(self, model: Model) -> Findings:
        """What cross-validation found."""

    def decode(self, recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
        """What a live session would have concluded, blind to the answers."""

    def evaluate(self, recordings: Sequence[Recording], model: Model, options: Options) -> Findings:
        """Decode, then compare with the answers."""


def paradigm_named(name: str) -> Paradigm:
    if name not in MARKER_KINDS:
        raise DataError(
            tr("This Evoke does not know the paradigm {name}. Update Evoke.", name=name)
        )
    return cast(Paradigm, importlib.import_module(f"processing.{name}.offline"))


def kind_of(model: Model) -> str:
    """What the model is for. A person has one current model of each kind.

    That is its paradigm, except that the slow potentials of the movement task share theirs with
    the rhythms of motor imagery.
    """
    return (
        "movement" if (model.paradigm, model.method) == ("imagery", "wavelet") else model.paradigm
    )


def marked_paradigm(recordings: Sequence[Recording]) -> str | None:
    """The name of the paradigm that most of the markers belong to."""
    kinds = Counter(marker.kind for recording in recordings for marker in recording.markers)
    counts = {name: sum(kinds[kind] for kind in own) for name, own in MARKER_KINDS.items()}
    name = max(counts, key=counts.__getitem__)
    if name in _SPECIAL_CASES and counts[_SPECIAL_CASES[name]]:
        return _SPECIAL_CASES[name]
    return name if counts[name] else None


def paradigm_of(recordings: Sequence[Recording], targets: Sequence[str] = ()) -> Paradigm:
    """The one that the markers tell; regression, if there are target channels."""
    name = "fingers" if targets else marked_paradigm(recordings)
    if name is None:
        raise DataError(
            tr(
                "The recording has no flashes or other task markers ({expected}). "
                "If they go by other names, which `evoke info` lists, rename them as in "
                "--marker T1=imagery/left.",
                expected=", ".join(
                    f"{kind}/…" for own in MARKER_KINDS.values() for kind in sorted(own)
                ),
            )
        )
    return paradigm_named(name)
