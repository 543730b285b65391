"""A model for sounds is a speller's under another name, so that neither replaces the other."""

from dataclasses import replace

from assets.translations import tr
from processing.errors import DataError
from processing.model_file import Model
from processing.p300 import stored as speller

PARADIGM = "auditory"


def as_speller(model: Model) -> Model:
    """What the P300 decoder takes. Refuses a foreign or damaged model."""
    if model.paradigm != PARADIGM:
        raise DataError(
            tr(
                "This model is for {paradigm}, not for sounds. Calibrate with the sounds.",
                paradigm=model.paradigm,
            )
        )
    renamed = replace(model, paradigm=speller.PARADIGM)
    speller.Pipeline.of(renamed)
    return renamed
