"""The workbench's analyses by name: each gives a few sentences, a figure and a table."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass

from assets.translations import tr
from processing.errors import DataError
from processing.recording import Recording

_HOMES = {
    "averages": "responses.averages",
    "r2": "responses.r2",
    "maps": "responses.maps",
    "spectra": "rhythms.spectra",
    "time-frequency": "rhythms.power_by_time",
    "csp-latency": "csp.image",
    "csp-traces": "csp.traces",
    "subspace": "subspace.figures",
    "subspace-table": "subspace.table",
}


@dataclass(frozen=True)
class AnalysisOptions:
    """What is left open, the analysis chooses: the channel and latency that tell the most."""

    channel: str | None = None
    latency_s: float | None = None


@dataclass(frozen=True)
class TimePanel:
    """A panel's edges as fractions of the picture from its top left, and the times at its sides."""

    left: float
    top: float
    right: float
    bottom: float
    start_s: float
    end_s: float


@dataclass(frozen=True)
class TimeAxis:
    panels: tuple[TimePanel, ...]

    def latency_at(self, x: float, y: float) -> float | None:
        """The latency in seconds under a point, in fractions of the picture from its top left."""
        for own in self.panels:
            if own.left <= x <= own.right and own.top <= y <= own.bottom:
                share = (x - own.left) / (own.right - own.left)
                return own.start_s + share * (own.end_s - own.start_s)
        return None


@dataclass(frozen=True)
class Analysis:
    """`csv` holds the figure's numbers. `time_axis` is None where a click chooses nothing."""

    sentences: tuple[str, ...]
    png: bytes
    svg: bytes
    csv: str
    time_axis: TimeAxis | None = None


def titles() -> dict[str, str]:
    return {
        "averages": tr("Averages"),
        "r2": tr("r² by channel and time"),
        "maps": tr("Head maps"),
        "spectra": tr("Spectra"),
        "time-frequency": tr("Time-frequency maps"),
        "csp-latency": tr("CSP cross-validation image"),
        "csp-traces": tr("CSP traces"),
        "subspace": tr("Subspace figures"),
        "subspace-table": tr("Subspace errors by repetition"),
    }


def analyse(
    name: str,
    recordings: Recording | Sequence[Recording],
    options: AnalysisOptions = AnalysisOptions(),
) -> Analysis:
    """Raises `DataError` where the analysis does not apply to the recordings."""
    if name not in _HOMES:
        raise DataError(
            tr(
                "There is no analysis {name}. Choose one of {known}.",
                name=name,
                known=", ".join(_HOMES),
            )
        )
    if not recordings:
        raise DataError(tr("There is nothing to analyse. Open a recording first."))
    module, function = _HOMES[name].split(".")
    draw = getattr(importlib.import_module(f"{__name__}.{module}"), function)
    rendering = importlib.import_module(f"{__name__}.sheet")
    session = [recordings] if isinstance(recordings, Recording) else recordings
    return rendering.rendered(draw, session, options)
