"""The methods by name, and a model's arrays as the objects that decode."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np

from assets.translations import tr
from processing.errors import DataError
from processing.imagery.classifier import PARADIGM
from processing.imagery.rhythms.csp import Csp
from processing.imagery.rhythms.drift import DriftTracker
from processing.imagery.rhythms.repair import Repair
from processing.imagery.rhythms.tangent import Tangent
from processing.model_checks import require_shapes
from processing.model_file import Model

Method = Csp | Tangent
METHODS: Mapping[str, type[Method]] = {"default": Tangent, Tangent.name: Tangent, Csp.name: Csp}
SHORTEST_WINDOW_S, LONGEST_WINDOW_S = 0.5, 30.0
_SHAPES = {
    Csp: {"filters": "FC", "weights": "KF", "biases": "K", "usual": "BCC"},
    Tangent: {"sources": "SC", "whitener": "SS", "weights": "KF", "biases": "K", "usual": "BCC"}
    | {"state_means": "NK", "state_spread": "KK"},
}
_MOST_FILTERS = 1024


@dataclass(frozen=True, eq=False)
class Parts:
    """The tracker has state, so each decoder unpacks parts of its own."""

    classes: tuple[str, ...]
    window_s: float
    method: Method
    repair: Repair
    tracker: DriftTracker | None

    @classmethod
    def of(cls, model: Model) -> "Parts":
        if model.paradigm != PARADIGM or model.method not in METHODS:
            raise DataError(
                tr("This is not a model of imagery that Evoke knows. Calibrate imagery again.")
            )
        try:
            return cls._unpacked(model)
        except (ArithmeticError, KeyError, TypeError, ValueError, IndexError) as error:
            raise DataError(tr("This is not a whole model of imagery. Calibrate again.")) from error

    @classmethod
    def _unpacked(cls, model: Model) -> "Parts":
        kind, arrays = METHODS[model.method], model.arrays
        classes, window_s = tuple(model.settings["classes"]), model.settings["window_s"]
        require_shapes(arrays, _SHAPES[kind], C=len(model.channels), B=len(kind.bands_hz))
        if len(arrays["filters" if kind is Csp else "sources"]) > _MOST_FILTERS:
            raise ValueError("there are too many filters")
        method, usual = kind(*(arrays[own.name] for own in fields(kind))), arrays["usual"]
        states = (arrays["state_means"], arrays["state_spread"]) if kind.recentres else None
        logits = method.logits(usual[None])[0]
        if states:
            logits = DriftTracker(*states)(logits)
        if not (
            all(np.isfinite(own).all() for own in arrays.values())
            and all(isinstance(name, str) for name in classes)
            and np.isfinite(logits).all()
            and logits.shape == (len(set(classes)),) == (len(classes),)
            and SHORTEST_WINDOW_S <= window_s <= LONGEST_WINDOW_S
        ):
            raise ValueError("the parts do not fit together")
        tracker = DriftTracker(*states) if states else None
        return cls(classes, window_s, method, Repair(usual), tracker)
