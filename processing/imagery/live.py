"""The decoder of a model of imagery, the same live and offline."""

from processing.decoding import Decoder
from processing.imagery.classifier import METHOD
from processing.imagery.rhythms.decoder import RhythmDecoder
from processing.imagery.windows import WindowDecoder
from processing.model_file import Model
from processing.recording import SignalInfo


def decoder_for(model: Model, info: SignalInfo) -> Decoder:
    """Gives a `WindowDecision` every 0.1 s."""
    return (WindowDecoder if model.method == METHOD else RhythmDecoder)(model, info)
