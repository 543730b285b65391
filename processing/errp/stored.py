"""The parts of an error detector's model that decoding uses, and where a `Model` keeps them."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy import signal

from assets.translations import tr
from processing.channels import ChannelRepair
from processing.errors import DataError
from processing.model_checks import checked_repair
from processing.model_file import Model
from processing.p300.epochs import Epoching
from processing.p300.scoring import SCORERS, Scorer
from processing.p300.stored import check_epoching, checked_scorer

PARADIGM = "errp"


class FeedbackEpoching(Epoching):
    """With `low_hz` at 0 the filter is a low-pass alone."""

    def sections(self, rate_hz: float) -> np.ndarray:
        if self.low_hz:
            return super().sections(rate_hz)
        high_hz = min(self.high_hz, 0.49 * rate_hz)
        return signal.butter(self.order, high_hz, fs=rate_hz, output="sos")


@dataclass(frozen=True, eq=False)
class Detection:
    """From signal to score. An epoch that varies by less than `flat_uv` holds no EEG."""

    epoching: FeedbackEpoching
    flat_uv: float
    repair: ChannelRepair | None
    scorer: Scorer
    threshold: float

    def score(self, epoch_uv: np.ndarray | None) -> float:
        """Above 0 for an error, and exactly 0 where there is nothing to judge by."""
        # A dead amplifier must not withdraw every result.
        if epoch_uv is None or np.ptp(epoch_uv, axis=1).max() < self.flat_uv:
            return 0.0
        score = self._unchecked_score(epoch_uv)
        return score if math.isfinite(score) else 0.0

    def settings(self) -> dict[str, Any]:
        return {
            "epoching": asdict(self.epoching),
            "flat_uv": self.flat_uv,
            "repair_limit": self.repair.limit if self.repair else None,
            "scorer": next(name for name, kind in SCORERS.items() if type(self.scorer) is kind),
            "threshold": self.threshold,
        }

    def arrays(self) -> dict[str, np.ndarray]:
        arrays = {f"scorer_{name}": array for name, array in asdict(self.scorer).items()}
        if self.repair:
            arrays["repair_precision"] = self.repair.precision
            arrays["repair_amplitudes_uv"] = self.repair.amplitudes_uv
        return arrays

    @classmethod
    def of(cls, model: Model) -> "Detection":
        if model.paradigm != PARADIGM:
            raise DataError(
                tr(
                    "This model is for {paradigm}, not for detecting errors. "
                    "Calibrate the error detector.",
                    paradigm=model.paradigm,
                )
            )
        settings, arrays = model.settings, model.arrays
        try:
            epoching, repair = FeedbackEpoching(**settings["epoching"]), None
            check_epoching(epoching)
            if limit := settings["repair_limit"]:
                repair = checked_repair(arrays, len(model.channels), limit=limit)
            if not all(0 <= model.scores[name] <= 1 for name in ("e", "c", "f", "p_err")):
                raise ValueError("a rate is out of range")
            detection = cls(
                epoching,
                float(settings["flat_uv"]),
                repair,
                checked_scorer(model, epoching.bins),
                float(settings["threshold"]),
            )
            detection._try_out(len(model.channels))
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            raise DataError(
                tr("The model is damaged, or needs a newer Evoke. Update, or calibrate again.")
            ) from error
        return detection

    def _unchecked_score(self, epoch_uv: np.ndarray) -> float:
        repaired_uv = self.repair(epoch_uv) if self.repair else epoch_uv
        return float(self.scorer(repaired_uv[None])[0]) - self.threshold

    def _try_out(self, channel_count: int) -> None:
        """Fail now, and not in the middle of a session."""
        own = self.epoching
        if own.start_s < 0:
            raise ValueError("the epoch begins before the result is shown")
        if not math.isfinite(self._unchecked_score(np.zeros((channel_count, own.bins)))):
            raise ValueError("a weight is not finite")
