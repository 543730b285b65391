"""The parts of a speller's model that decoding uses, and where a `Model` keeps them."""

from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np

from assets.translations import tr
from processing.channels import ChannelRepair
from processing.errors import DataError
from processing.model_file import Model
from processing.p300.epochs import Epoching
from processing.p300.evidence import Evidence
from processing.p300.moments import Moments
from processing.p300.scoring import SCORERS, Scorer

PARADIGM = "p300"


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
            scorer = SCORERS[settings["scorer"]]
            pipeline = cls(
                Epoching(**settings["epoching"]),
                ChannelRepair(
                    arrays["repair_precision"], arrays["repair_amplitudes_uv"], **settings["repair"]
                ),
                scorer(*(arrays[f"scorer_{field.name}"] for field in fields(scorer))),
                Evidence(**settings["evidence"]),
            )
            pipeline._try_out(len(model.channels))
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            raise _damaged() from error
        return pipeline

    def _try_out(self, channel_count: int) -> None:
        """Fail now, and not in the middle of a session."""
        epoching, evidence = self.epoching, self.evidence
        if not (
            0 < epoching.low_hz < min(epoching.high_hz, 10)
            and -5 < epoching.start_s < epoching.end_s < 5
            and epoching.order in range(1, 17)
            and epoching.bins in range(1, 2**15)
            and evidence.lags in range(100)
            and evidence.spread > 0
            and evidence.interval_s > 0
        ):
            raise ValueError("a setting is out of range")
        epoching.sections(256.0)
        score = self.score(np.zeros((channel_count, epoching.bins)))
        likelihoods = evidence.log_likelihoods(np.zeros(1), np.zeros(1), np.ones((1, 1), bool))
        if not np.isfinite([score, likelihoods.item(), *evidence.weights]).all():
            raise ValueError("a weight is not finite")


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
