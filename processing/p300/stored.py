"""The parts of a speller's model that decoding uses, and where a `Model` keeps them."""

from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np

from assets.translations import tr
from processing.channels import ChannelRepair
from processing.errors import DataError
from processing.model_checks import checked_repair, require_shapes
from processing.model_file import Model
from processing.p300.epochs import Epoching
from processing.p300.evidence import Evidence
from processing.p300.moments import Moments
from processing.p300.scoring import SCORERS, Scorer

PARADIGM = "p300"
_SCORER_SHAPES = {
    "linear": {"weights": "CB", "bias": ""},
    "template": {"unmixing": "SC", "background": "SB", "whitener": "WW", "template": "SB"}
    | {"limit": "", "tail": ""},
    "power": {"unmixing": "SC", "atoms": "BA", "pooling": "AF", "weights": "SF", "bias": ""},
    "autoregressive": {"unmixing": "SC", "weights": "SF", "bias": ""},
    "tangent": {
        "unmixing": "SC",
        "prototypes": "PB",
        "whitener": "WW",
        "weights": "WW",
        "bias": "",
    },
}
_MOST_SOURCES, _MOST_LAGS, _MOST_NOTCHES = 64, 64, 16
_MOST_BIN_SECONDS = 2**14
"""Bins times the epoch's length, by which the matrix that bins an epoch grows."""


@dataclass(frozen=True, eq=False)
class Pipeline:
    """From signal to evidence, in the order of the fields."""

    epoching: Epoching
    repair: ChannelRepair
    scorer: Scorer
    evidence: Evidence

    def score(self, epoch_uv: np.ndarray) -> float:
        return float(self.scorer(self.repair(epoch_uv)[None])[0])

    def settings(self) -> dict[str, Any]:
        return {
            "epoching": asdict(self.epoching),
            "repair": {"limit": self.repair.limit, "flat_ratio": self.repair.flat_ratio},
            "scorer": next(name for name, kind in SCORERS.items() if isinstance(self.scorer, kind)),
            "evidence": asdict(self.evidence),
        }

    def arrays(self) -> dict[str, np.ndarray]:
        return {
            "repair_precision": self.repair.precision,
            "repair_amplitudes_uv": self.repair.amplitudes_uv,
            **{f"scorer_{name}": array for name, array in asdict(self.scorer).items()},
        }

    @classmethod
    def of(cls, model: Model) -> "Pipeline":
        if model.paradigm != PARADIGM:
            raise DataError(
                tr(
                    "This model is for {paradigm}, not for the speller. Calibrate the speller.",
                    paradigm=model.paradigm,
                )
            )
        try:
            settings, arrays = model.settings, model.arrays
            epoching, channel_count = Epoching(**settings["epoching"]), len(model.channels)
            check_epoching(epoching)
            pipeline = cls(
                epoching,
                checked_repair(arrays, channel_count, **settings["repair"]),
                checked_scorer(model, epoching.bins),
                Evidence(**settings["evidence"]),
            )
            pipeline._try_out(channel_count)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            raise _damaged() from error
        return pipeline

    def _try_out(self, channel_count: int) -> None:
        """Fail now, and not in the middle of a session."""
        epoching, evidence = self.epoching, self.evidence
        numbers = (evidence.centre, evidence.trust, evidence.freedom or 0, *evidence.weights)
        if not (
            epoching.low_hz > 0
            and evidence.lags in range(100)
            and evidence.spread > 0
            and evidence.interval_s > 0
            and (evidence.freedom is None or evidence.freedom > 0)
            and all(abs(own) < 1e30 for own in numbers)
        ):
            raise ValueError("a setting is out of range")
        score = self.score(np.zeros((channel_count, epoching.bins)))
        likelihoods = evidence.log_likelihoods(np.zeros(1), np.zeros(1), np.ones((1, 1), bool))
        if not np.isfinite([score, likelihoods.item(), *evidence.weights]).all():
            raise ValueError("a weight is not finite")


def check_epoching(own: Epoching) -> None:
    """Raises `ValueError` or `TypeError` for one that could not filter, or not within memory."""
    length_s = own.end_s - own.start_s
    if not (
        (own.low_hz == 0 or 0.001 <= own.low_hz < 10)
        and own.high_hz > max(own.low_hz, 0.1)
        and -5 < own.start_s < own.end_s < 5
        and length_s >= 0.01
        and own.order in range(1, 17)
        and type(own.bins) is int
        and 0 < own.bins <= min(2**15, _MOST_BIN_SECONDS / length_s)
        and len(own.mains_hz) <= _MOST_NOTCHES
        and all(hz >= 1 for hz in own.mains_hz)
        and 1 <= own.notch_quality <= 1000
    ):
        raise ValueError("a setting is out of range")
    own.sections(256.0)


def checked_scorer(model: Model, bins: int) -> Scorer:
    """Its shapes are checked first, since scoring allocates by them."""
    name, channel_count = model.settings["scorer"], len(model.channels)
    arrays = {own.name: model.arrays[f"scorer_{own.name}"] for own in fields(SCORERS[name])}
    require_shapes(arrays, _SCORER_SHAPES[name], C=channel_count, B=bins)
    sources = [len(arrays[own]) for own in ("unmixing", "prototypes") if own in arrays]
    lags = arrays["weights"].shape[1] if name == "autoregressive" else 0
    if max(sources, default=0) > max(channel_count, _MOST_SOURCES) or lags > _MOST_LAGS:
        raise ValueError("the scorer is too large")
    return SCORERS[name](*arrays.values())


def moment_arrays(moments: Moments) -> dict[str, np.ndarray]:
    return {f"moments_{name}": array for name, array in asdict(moments).items()}


def stored_moments(model: Model) -> Moments | None:
    """What refitting starts from, or None for a model that cannot go on learning."""
    if "moments_counts" not in model.arrays:
        return None
    try:
        arrays = [model.arrays[f"moments_{field.name}"] for field in fields(Moments)]
        sources, bins = model.arrays["scorer_template"].shape
        shapes = [(2,), (2, sources, bins), (bins, sources, sources)]
        fits = [own.shape for own in arrays] == shapes and arrays[0].min() > 0
        if fits and all(np.isfinite(own).all() for own in arrays):
            return Moments(*arrays)
    except (LookupError, TypeError, ValueError) as error:
        raise _damaged() from error
    raise _damaged()


def _damaged() -> DataError:
    return DataError(
        tr("The model is damaged, or needs a newer Evoke. Update, or calibrate again.")
    )
