"""The methods by name, and their place in a model."""

import math
from collections.abc import Iterable

import numpy as np

from assets.translations import tr
from processing.channels import ChannelRepair
from processing.errors import DataError
from processing.markers import frequency_name
from processing.model_checks import checked_repair
from processing.model_file import Model
from processing.ssvep.blocks import BLOCK, Block
from processing.ssvep.cca import Cca, FilterBankCca
from processing.ssvep.csp_lda import CspLda
from processing.ssvep.matched import Matched
from processing.ssvep.method import Method
from processing.ssvep.trca import Trca

PARADIGM = "ssvep"
METHODS: dict[str, type[Method]] = {
    "default": Matched,
    "csp-lda": CspLda,
    "cca": Cca,
    "fbcca": FilterBankCca,
    "trca": Trca,
}
DEFAULT_WINDOW_S = 1.0
WINDOWS_S = (0.2, 10.0)
FREQUENCIES_HZ = (2.0, 57.0)
REPAIR_LIMIT = 6.0


def method_class(name: str) -> type[Method]:
    if name not in METHODS:
        raise DataError(
            tr(
                "There is no SSVEP method {name}. Choose one of {known}.",
                name=name,
                known=", ".join(METHODS),
            )
        )
    return METHODS[name]


def new_method(name: str, frequencies_hz: Iterable[float], window_s: float) -> Method:
    """A method that has learned nothing yet."""
    chosen_hz = tuple(map(float, frequencies_hz))
    if len(set(map(frequency_name, chosen_hz))) < max(2, len(chosen_hz)):
        raise DataError(tr("Give two frequencies or more, each of them once."))
    if not all(FREQUENCIES_HZ[0] <= hz <= FREQUENCIES_HZ[1] for hz in chosen_hz):
        low, high = FREQUENCIES_HZ
        raise DataError(tr("Choose frequencies from {low:g} to {high:g} Hz.", low=low, high=high))
    if not WINDOWS_S[0] <= window_s <= WINDOWS_S[1]:
        low, high = WINDOWS_S
        raise DataError(tr("Choose a window from {low:g} to {high:g} s.", low=low, high=high))
    return method_class(name)(chosen_hz, float(window_s))


def method_of(model: Model) -> tuple[Method, ChannelRepair | None]:
    """The model's method and its channel repair, tried once so that a fault shows at once."""
    if model.paradigm != PARADIGM:
        raise DataError(tr("This model is not for flicker. Choose one from an SSVEP calibration."))
    try:
        settings, arrays = model.settings, model.arrays
        method = new_method(model.method, settings["frequencies_hz"], settings["window_s"])
        own = {n.removeprefix("method_"): a for n, a in arrays.items() if n.startswith("method_")}
        if not all(np.isfinite(array).all() for array in own.values()):
            raise ValueError("a weight is not finite")
        if model.method == "csp-lda" and np.iscomplexobj(own["filters"]):
            raise TypeError("the filters are complex")
        method, repair = method.knowing(**own), None
        samples_uv = np.ones((len(model.channels), BLOCK))
        if "repair" in settings:
            repair = checked_repair(arrays, len(model.channels), **settings["repair"])
            samples_uv = repair(samples_uv)
        prepared = method.preparation()(Block(0.0, samples_uv, fresh=True))
        window = np.tile(prepared, math.ceil(method.length / BLOCK))[..., : method.length]
        scores = method.scores(window[None], np.zeros(1))[0]
        method.commander()(window, scores)
        if len(scores) != len(method.classes) or not np.isfinite(scores).all():
            raise ValueError("the arrays do not fit the frequencies")
    except DataError:
        raise
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise DataError(
            tr("The model is incomplete or damaged. Restore a copy, or calibrate again.")
        ) from error
    return method, repair


def packed(method: Method, repair: ChannelRepair | None = None) -> tuple[dict, dict]:
    """The settings and arrays that `method_of` reads."""
    settings: dict = {"frequencies_hz": list(method.frequencies_hz), "window_s": method.window_s}
    arrays = {f"method_{name}": array for name, array in method.arrays.items()}
    if repair:
        settings["repair"] = {"limit": repair.limit, "flat_ratio": repair.flat_ratio}
        arrays["repair_precision"] = repair.precision
        arrays["repair_amplitudes_uv"] = repair.amplitudes_uv
    return settings, arrays
