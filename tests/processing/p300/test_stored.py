"""The stored models were made once and are never regenerated: users have such models."""

import json

import numpy as np
import pytest

from processing.decoding import run_decoder
from processing.markers import Marker
from processing.model_file import load_model
from processing.p300.decisions import Belief, FlashScore
from processing.p300.decoder import SpellerDecoder
from processing.recording import Recording, SignalInfo
from tests.released import EARLIEST

FOLDER = EARLIEST / "p300"


def numbers(model):
    """Scores and beliefs on two chirps, of which one grows loud."""
    times_s = np.arange(1024) / 256
    samples_uv = 8 * np.stack([np.sin(9 * times_s**2), np.cos(14 * times_s**2) * times_s**2])
    flashes = (Marker(0.5 + 0.175 * step, f"flash/{'ABC'[step % 3]}") for step in range(12))
    info = SignalInfo(("Fz", "Pz"), 256.0)
    recording = Recording(info, samples_uv, times_s, (Marker(0, "select/start"), *flashes))
    outputs = list(run_decoder(SpellerDecoder(model, info), recording))
    return [own.score for own in outputs if isinstance(own, FlashScore)] + [
        own.probabilities["A"] for own in outputs if isinstance(own, Belief)
    ]


@pytest.mark.parametrize("method", ["default", "subspace"])
def test_a_stored_model_decodes_as_it_did_when_it_was_made(method):
    expected = json.loads((FOLDER / "expected.json").read_text())[method]
    assert numbers(load_model(FOLDER / f"{method}.model")) == pytest.approx(expected, abs=1e-6)
