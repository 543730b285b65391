"""A pipeline as data, and the TOML file that keeps it."""

from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

import tomli_w

from assets.translations import tr
from processing.errors import DataError
from processing.p300.epochs import FILTER_FAMILIES, Epoching
from processing.text_file import parsed_toml, read_text

FORMAT_VERSION = 1
MAX_BYTES = 2**16
MIN_BINS = 4

CHOICES = {
    "filter": FILTER_FAMILIES,
    "spatial": ("none", "car", "csp", "xdawn"),
    "features": ("samples", "band-power", "time-frequency", "autoregressive"),
    "classifier": ("lda", "shrinkage-lda", "stepwise-lda", "bayesian-lda", "svm", "ridge"),
}
LIMITS: dict[str, tuple[float, float]] = {
    "low_hz": (0.05, 9.5),
    "high_hz": (2, 100),
    "order": (1, 12),
    "notch_hz": (0, 100),
    "start_s": (-0.5, 1),
    "end_s": (0.1, 2),
    "decimated_hz": (5, 256),
    "components": (1, 32),
    "lags": (1, 16),
    "penalty": (0.001, 1000),
}


@dataclass(frozen=True)
class PipelineSpec:
    """The steps from signal to score, in order. A `notch_hz` of 0 is none; no `channels` is all.

    `components` is for CSP and xDAWN, `lags` for autoregression, `penalty` for the SVM and ridge.
    """

    name: str = "pipeline"
    filter: str = "butterworth"
    low_hz: float = 1.0
    high_hz: float = 10.0
    order: int = 4
    notch_hz: float = 0.0
    start_s: float = 0.0
    end_s: float = 0.8
    decimated_hz: float = 25.0
    channels: tuple[str, ...] = ()
    spatial: str = "none"
    components: int = 4
    features: str = "samples"
    lags: int = 4
    classifier: str = "shrinkage-lda"
    penalty: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            value = _checked(field.name, getattr(self, field.name), field.default)
            object.__setattr__(self, field.name, value)
        if self.low_hz >= self.high_hz:
            raise DataError(tr("The band is empty. Put high_hz above low_hz."))
        if 0 < self.notch_hz < 10:
            raise DataError(tr("Set notch_hz to the mains frequency, or to 0 for no notch."))
        needed = max(MIN_BINS, 2 * self.lags if self.features == "autoregressive" else 0)
        if self.bins < needed:
            raise DataError(
                tr(
                    "The epoch needs {needed} samples or more. Lengthen it, or decimate less.",
                    needed=needed,
                )
            )
        if self.spatial == "car" and len(self.channels) == 1:
            raise DataError(tr("A common average needs two channels or more. Add a channel."))

    @property
    def bins(self) -> int:
        return round((self.end_s - self.start_s) * self.decimated_hz)

    def epoching(self, rate_hz: float) -> Epoching:
        """The filters and the decimation, which are the same at any rate of recording."""
        band = (self.low_hz, self.high_hz, self.order)
        mains_hz = (self.notch_hz,) if self.notch_hz else ()
        return Epoching(*band, self.start_s, self.end_s, self.bins, mains_hz, family=self.filter)

    def to_toml(self) -> str:
        return tomli_w.dumps({"version": FORMAT_VERSION, **asdict(self)})


def load_pipeline(path: Path | str) -> PipelineSpec:
    """A key that is left out takes its default, and the name is then the file's."""
    path = Path(path)
    try:
        if not path.is_file():
            raise DataError(tr("There is no such file."))
        return _parsed(parsed_toml(read_text(path, MAX_BYTES, fallback="cp1252")), path.stem)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise DataError(
            tr(
                "The pipeline {path} cannot be used: {reason} Correct the file, or choose another.",
                path=path,
                reason=reason.rstrip(".") + ".",
            )
        ) from error


def _parsed(document: dict[str, Any], name: str) -> PipelineSpec:
    values = {key.lower(): value for key, value in document.items()}
    if not values:
        raise DataError(tr("It is empty."))
    version = values.pop("version", 1)
    if type(version) is int and version > FORMAT_VERSION:
        raise DataError(
            tr("Its version is {version}: a newer Evoke wrote it. Update Evoke.", version=version)
        )
    if version not in range(1, FORMAT_VERSION + 1):
        raise DataError(
            tr(
                "Its version is {version!r}, and this Evoke reads version {known}.",
                version=version,
                known=FORMAT_VERSION,
            )
        )
    if unknown := sorted(values.keys() - {field.name for field in fields(PipelineSpec)}):
        raise DataError(tr("There is no setting called {key}.", key=unknown[0]))
    return PipelineSpec(**{"name": name, **values})


def _checked(key: str, value: Any, default: object) -> object:
    if key in LIMITS:
        low, high = LIMITS[key]
        whole = isinstance(default, int)
        if isinstance(value, int | float) and not isinstance(value, bool):  # noqa: SIM102
            if low <= value <= high and not (whole and value % 1):
                return int(value) if whole else float(value)
        wanted = (
            tr("a whole number from {low:g} to {high:g}", low=low, high=high)
            if whole
            else tr("a number from {low:g} to {high:g}", low=low, high=high)
        )
    elif key in CHOICES:
        if isinstance(value, str) and value.strip().lower() in CHOICES[key]:
            return value.strip().lower()
        wanted = tr("one of {choices}", choices=", ".join(map(repr, CHOICES[key])))
    elif isinstance(default, tuple):
        if isinstance(value, list | tuple) and all(isinstance(name, str) for name in value):
            return tuple({name.strip().casefold(): name.strip() for name in value}.values())
        wanted = tr("a list of texts in quotes")
    elif isinstance(value, str) and value.strip():
        return value.strip()
    else:
        wanted = tr("a text in quotes")
    raise DataError(
        tr("{key} must be {wanted}, not {value!r}.", key=key, wanted=wanted, value=value)
    )
