"""The stored models were made once and are never regenerated: users have such models."""

import json

import numpy as np
import pytest

from processing.markers import Marker
from processing.model_file import load_model
from processing.recording import Recording, SignalInfo
from processing.ssvep import offline
from tests.processing.ssvep.flickering import CHANNELS
from tests.released import EARLIEST

FOLDER = EARLIEST / "ssvep"


def numbers(model):
    """Scores and evidence, once a second, on a tone at 15 Hz among chirps."""
    times_s = np.arange(1024) / 256
    chirps = 5 * np.sin(np.outer([301, 407, 523, 661], (times_s + 3) ** 2))
    samples_uv = chirps + 0.3 * times_s * np.sin(2 * np.pi * 15 * times_s)
    markers = (Marker(0.0, "flicker/time 0"),)
    recording = Recording(SignalInfo(CHANNELS, 256.0), samples_uv, times_s, markers)
    decided = offline.decisions(recording, model)[::10]
    return [value for own in decided for value in (*own.scores.values(), *own.evidence.values())]


@pytest.mark.parametrize("method", ["default", "csp-lda", "cca", "fbcca", "trca"])
def test_a_stored_flicker_model_decodes_as_it_did_when_it_was_made(method):
    expected = json.loads((FOLDER / "expected.json").read_text())[method]
    assert numbers(load_model(FOLDER / f"{method}.model")) == pytest.approx(expected, abs=1e-6)
