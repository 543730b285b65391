"""The causal decoder of any model."""

from collections.abc import Callable

from processing.auditory.stored import as_speller
from processing.cursor.decoder import CursorDecoder
from processing.decoding import Decoder
from processing.errp.detector import ErrorDetector
from processing.fingers.live import Regression
from processing.imagery import live as imagery
from processing.model_file import Model
from processing.p300.decoder import SpellerDecoder
from processing.paradigms import paradigm_named
from processing.recording import SignalInfo
from processing.ssvep.decoder import SsvepDecoder

DECODERS: dict[str, Callable[[Model, SignalInfo], Decoder]] = {
    "p300": SpellerDecoder,
    "ssvep": SsvepDecoder,
    "imagery": imagery.decoder_for,
    "errp": ErrorDetector,
    "auditory": lambda model, info: SpellerDecoder(as_speller(model), info),
    "cursor": CursorDecoder,
    "fingers": Regression,
}
"""By paradigm."""


def decoder_for(model: Model, info: SignalInfo) -> Decoder:
    """A new decoder with its default settings, for a signal whose rows are `info`."""
    paradigm_named(model.paradigm)  # Refuses one from a later release.
    return DECODERS[model.paradigm](model, info)
