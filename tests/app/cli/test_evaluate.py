from dataclasses import replace

import pytest
from sklearn.metrics import roc_auc_score

from processing.model_file import save_model
from tests.processing.made_up import as_oddball, spelling, trained_model, with_markers, write_fif


@pytest.fixture
def model(tmp_path):
    save_model(trained_model(), tmp_path / "model")
    return tmp_path / "model"


def test_methods_are_cross_validated_side_by_side(evoke, tmp_path):
    path = write_fif(spelling("WORD"), tmp_path / "a_raw.fif")
    methods = evoke("evaluate", path, "--method", "default", "subspace", "--json").json["methods"]
    assert methods["default"]["auc"] > methods["subspace"]["auc"] > 0.8


def test_a_letter_that_differs_from_its_cue_counts_as_wrong(evoke, model, tmp_path):
    word = spelling("HI")
    markers = [replace(m, text="cue/Z") if m.text == "cue/I" else m for m in word.markers]
    path = write_fif(with_markers(word, markers), tmp_path / "a_raw.fif")
    result = evoke("evaluate", path, "--model", model, "--json").json
    assert (result["text"], result["cues"], result["accuracy"]) == ("HI", "HZ", 0.5)


def test_the_auc_is_that_of_the_decoded_scores(evoke, model, tmp_path):
    oddball = as_oddball(spelling("HI"))
    words = (write_fif(oddball, tmp_path / "a_raw.fif"), "--model", model, "--json")
    labels = [marker.value == "target" for marker in oddball.markers]
    expected = roc_auc_score(labels, evoke("decode", *words).json["scores"])
    assert evoke("evaluate", *words).json["auc"] == pytest.approx(expected)


def test_without_cues_there_is_nothing_to_score(evoke, model, tmp_path):
    word = spelling("A")
    blind = with_markers(word, [marker for marker in word.markers if marker.kind != "cue"])
    ran = evoke("evaluate", write_fif(blind, tmp_path / "a_raw.fif"), "--model", model)
    assert ran.status == 2 and "no cued flashes" in ran.err
