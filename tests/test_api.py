import subprocess
import sys
from dataclasses import replace

import pytest

import evoke as api
from processing.decoders import DECODERS
from processing.paradigms import MARKER_KINDS
from tests.processing.made_up import spelling, trained_model


def test_every_name_of_the_api_exists_and_is_documented(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "python.md").read_text(encoding="utf-8")
    for name in api.__all__:
        assert getattr(api, name).__name__ == name
        assert f"`{name}`" in manual


def test_importing_the_api_loads_no_heavy_library():
    code = "import sys, evoke; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_every_paradigm_has_a_decoder():
    assert set(DECODERS) == set(MARKER_KINDS)


def test_a_model_from_a_later_release_is_refused():
    with pytest.raises(api.DataError, match="Update Evoke"):
        api.decoder_for(replace(trained_model(), paradigm="later"), spelling("A").info)


@pytest.mark.parametrize("recordings", ["a.xdf", ["a.xdf"], [], None])
def test_what_is_not_a_recording_is_refused(recordings):
    with pytest.raises(api.DataError, match="read_recording"):
        api.calibrate(recordings)


def test_a_score_on_the_training_recording_comes_with_a_warning():
    training, new = spelling("WORD", seed=5), spelling("HI", seed=6)
    model = api.calibrate(training, method="lda")
    assert not api.evaluate(new, model).data["warnings"]
    found = api.evaluate([new, training], model)
    (warning,) = found.data["warnings"]
    assert "learned from recording 2" in warning and warning in found.text


def test_a_model_of_another_task_is_called_so():
    flicker = replace(spelling("A"), markers=(api.Marker(1.0, "ssvep/13", 2.0),))
    with pytest.raises(api.DataError, match="for p300, but the markers are those of ssvep"):
        api.evaluate(flicker, trained_model())
