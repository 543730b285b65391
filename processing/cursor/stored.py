"""A cursor model: a Laplacian (its `channels`, centre first) and a band. Nothing is learned."""

from assets.translations import tr
from processing.cursor.montage import hand_electrodes, laplacian
from processing.errors import DataError
from processing.model_file import Model
from processing.recording import SignalInfo

PARADIGM = "cursor"
SCREENED, FIXED = "screened", "fixed"
MU_BAND_HZ = (8.0, 13.0)


def uncalibrated_model(info: SignalInfo) -> Model:
    """The whole mu band at C3, or else at the best-placed electrode that the cap has."""
    names = info.eeg_channels
    channels = laplacian(hand_electrodes(names)[0], names)
    return Model(PARADIGM, FIXED, channels, info.rate_hz, {"band_hz": list(MU_BAND_HZ)})


def band_of(model: Model) -> tuple[float, float]:
    """Refuses a model that is damaged, or is not the cursor's."""
    try:
        low_hz, high_hz = map(float, model.settings["band_hz"])
    except (KeyError, TypeError, ValueError):
        low_hz = high_hz = 0.0
    if model.paradigm != PARADIGM or not model.channels or not 1 <= low_hz < high_hz < 100:
        raise DataError(tr("This is not a usable model of the cursor task. Calibrate again."))
    return low_hz, high_hz


def require_rate(rate_hz: float, highest_hz: float) -> None:
    if rate_hz <= 2 * highest_hz:
        raise DataError(
            tr(
                "The cursor needs more than {least:g} samples a second, and the signal has "
                "{rate:g}. Raise the amplifier's rate.",
                least=2 * highest_hz,
                rate=rate_hz,
            )
        )


def feature_text(model: Model) -> str:
    low_hz, high_hz = band_of(model)
    return f"{model.channels[0]}, {low_hz:g}–{high_hz:g} Hz"
