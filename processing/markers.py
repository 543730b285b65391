"""The marker vocabulary shared by recordings, the LSL marker stream and exported annotations."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

SELECT_START = "select/start"
SELECT_END = "select/end"
"""No more flashes will come in this selection: decide on what there is."""
SELECT_ABORT = "select/abort"
"""The selection was interrupted, and yields no symbol."""
EDIT_UNDO = "edit/undo"
"""The operator took the last symbol back."""
SIGNAL_GAP = "signal/gap"
"""Samples are missing from this time on, for the marker's duration."""
FRAME_DROPPED = "frame/dropped"
TRIAL_START = "trial/start"
"""A cued trial begins. It hides the class, so a decoder may see it."""
TRIAL_END = "trial/end"
TRIAL_ABORT = "trial/abort"
"""The cued trial under way was interrupted, and must not be trained on."""
REST = "rest"
SPACE = "_"
CLASSIC_MATRIX = ("ABCDEF", "GHIJKL", "MNOPQR", "STUVWX", "YZ1234", "56789_")


@dataclass(frozen=True, order=True)
class Marker:
    """An event on the same clock as the samples' timestamps."""

    time_s: float
    text: str
    duration_s: float = 0.0

    @property
    def kind(self) -> str:
        """The first tag: `flash` in `flash/A B C`."""
        return self.text.partition("/")[0]

    @property
    def value(self) -> str:
        """What follows the first tag: `A B C` in `flash/A B C`."""
        return self.text.partition("/")[2]

    @property
    def symbols(self) -> tuple[str, ...]:
        return tuple(self.value.split())

    @property
    def fields(self) -> dict[str, float]:
        """The named numbers in a marker such as `game/view heading_deg=12.5 hits=3`."""
        pairs = (word.rpartition("=") for word in self.symbols)
        return {name: float(number) for name, equals, number in pairs if equals}

    def shifted(self, by_s: float) -> "Marker":
        return replace(self, time_s=self.time_s + by_s)


def flash_text(symbols: Iterable[str]) -> str:
    return "flash/" + " ".join(symbols)


def frequency_name(frequency_hz: float) -> str:
    """How a frequency is written as a class: `13`, `8.57`."""
    return f"{frequency_hz:g}"


def control_text(values: Mapping[str, float]) -> str:
    """The marker of a continuous decision, such as a height; `fields` reads it."""
    return "control/" + " ".join(f"{name}={value:.4g}" for name, value in values.items())


def in_time_order(markers: Iterable[Marker]) -> tuple[Marker, ...]:
    """Sort by time. Among simultaneous markers `select/start` leads, and the rest keep order."""
    return tuple(sorted(markers, key=lambda marker: (marker.time_s, marker.text != SELECT_START)))


def renamed(markers: Iterable[Marker], names: Mapping[str, str]) -> tuple[Marker, ...]:
    """Give foreign markers Evoke's names."""
    return tuple(replace(marker, text=names.get(marker.text, marker.text)) for marker in markers)


def prior_text(prior: Mapping[str, float]) -> str:
    """The marker that weighs the symbols of the selections that follow; `fields` reads it."""
    return "prior/" + " ".join(f"{symbol}={weight:.4g}" for symbol, weight in prior.items())
