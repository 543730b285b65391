"""The ways to calibrate a speller, by their `--method` name."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.p300.epochs import Epoching
from processing.p300.scoring import Scorer
from processing.p300.subspace import SubspaceClassifier
from processing.p300.template import TemplateClassifier


class Fitted(Protocol):
    scorer_: Scorer
    filters_: np.ndarray


@dataclass(frozen=True)
class Method:
    """`epoching` takes the rate; `fit` takes epochs, labels, and onsets counted in bins.

    With `in_context`, a score is read beside those before it. Without, scores simply add up.
    `channels`, if any, are the only ones used. `pipeline` describes a toolbox method as JSON data.
    """

    epoching: Callable[[float], Epoching]
    fit: Callable[[np.ndarray, np.ndarray, np.ndarray], Fitted]
    repair_limit: float
    in_context: bool
    channels: tuple[str, ...] = ()
    pipeline: dict[str, Any] | None = None


def _subspace_epoching(rate_hz: float) -> Epoching:
    samples = round(0.6 * rate_hz)
    return Epoching(1.0, 20.0, 4, 0.0, samples / rate_hz, samples)


METHODS = {
    "default": Method(
        lambda rate_hz: Epoching(0.7, 24.0, 1, 0.0, 0.7, 28, mains_hz=(50.0, 60.0)),
        lambda epochs, labels, onsets: TemplateClassifier().fit(epochs, labels),
        repair_limit=3.0,
        in_context=True,
    ),
    "subspace": Method(
        _subspace_epoching,
        lambda epochs, labels, onsets: SubspaceClassifier().fit(epochs, labels, onsets),
        repair_limit=10.0,
        in_context=False,
    ),
}
REFERENCE_NAMES = ("xdawn", "swlda", "lda", "svm", "ridge", "riemann")
METHOD_NAMES = (*METHODS, *REFERENCE_NAMES, "csp-latency")


def method_named(name: str) -> Method:
    """`name` is one of `METHOD_NAMES`, or the path of a pipeline's TOML file."""
    if name in METHODS:
        return METHODS[name]
    # These modules build on `Method`, so they cannot be imported before it.
    if name == "csp-latency":
        from processing.p300.csp_latency import METHOD

        return METHOD
    from processing.toolbox.assembly import REFERENCES, method_of
    from processing.toolbox.spec import load_pipeline

    if name in REFERENCES:
        return REFERENCES[name]
    if Path(name).suffix or Path(name).name != name:
        return method_of(load_pipeline(name))
    raise DataError(
        tr(
            "The speller has no method {name}. Choose one of {known}, or a pipeline's TOML file.",
            name=name,
            known=", ".join(METHOD_NAMES),
        )
    )
