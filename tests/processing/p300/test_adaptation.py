from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from processing.decoding import run_decoder
from processing.errors import DataError
from processing.markers import Marker
from processing.model_file import load_model, save_model
from processing.p300.adaptation import Adaptation
from processing.p300.calibration import calibrate
from processing.p300.decisions import FlashScore, Learned, Selection
from processing.p300.decoder import SpellerDecoder
from processing.p300.moments import Moments
from processing.p300.stored import Pipeline, stored_moments
from processing.p300.trials import cut_epochs, labelled_trials
from processing.p300.turns import Flashes
from processing.provenance import is_unseen
from tests.processing.made_up import spelling, trained_model, with_markers


def decode(recording, model=None, chunk_size=4096):
    decoder = SpellerDecoder(model or trained_model(), recording.info, adapt=True)
    return list(run_decoder(decoder, recording, chunk_size))


def scores(outputs):
    return [own.score for own in outputs if isinstance(own, FlashScore)]


@cache
def letters():
    recording, epoching = spelling("ABCD"), Pipeline.of(trained_model()).epoching
    return [
        Flashes(t.times_s, t.groups, np.stack(cut_epochs(recording, range(6), epoching, t.times_s)))
        for t in labelled_trials(recording.markers, 0.7)
    ]


def template_after(*symbols, probability=0.99):
    adaptation = Adaptation(Pipeline.of(trained_model()), stored_moments(trained_model()))
    for symbol in symbols:
        if symbol == "undo":
            adaptation.undo()
        else:
            flashes = dict(zip("ABCDZ", [*letters(), letters()[0]], strict=True)).get(symbol)
            adaptation.learn(Selection(0, 1, symbol, probability, 60), flashes)
    return adaptation.pipeline.scorer.template.tolist()


def test_moments_of_parts_add_up_to_those_of_the_whole():
    epochs, targets = np.random.default_rng(0).normal(size=(30, 2, 5)), np.arange(30) % 3 == 0
    total = Moments.of(epochs[:9], targets[:9]) + Moments.of(epochs[9:], targets[9:])
    assert np.allclose(total.sums[1], epochs[targets].sum(axis=0))
    assert np.allclose(total.products[0], np.einsum("est,eut->su", epochs, epochs) / 5)


def test_what_is_taken_back_is_forgotten():
    assert template_after(*"ABC") != template_after(*"ABCD")
    assert template_after(*"ABCD", "undo") == template_after(*"ABC")
    assert template_after(*"ABCD", "<page:2>", "<back>") == template_after(*"ABC")
    assert template_after(*"ABCD", "<back>", "undo") == template_after(*"ABCD")


def test_doubtful_or_contradicted_selections_teach_nothing():
    assert template_after(*"ABC", probability=0.6) == template_after()
    assert template_after(*"ABCZ") == template_after(*"ABC")


def test_an_undo_marker_restores_the_scorer_whatever_the_chunks():
    word = spelling("ABC")
    starts = [marker.time_s for marker in word.markers if marker.text == "select/start"]
    undone = with_markers(word, [*word.markers, Marker(starts[2] - 0.1, "edit/undo")])
    plain = scores(run_decoder(SpellerDecoder(trained_model(), word.info), word))
    assert scores(decode(word))[120:] != plain[120:]
    assert scores(decode(undone))[120:] == plain[120:]
    assert decode(word, chunk_size=23) == decode(word)


def test_a_model_that_proved_better_is_offered_and_can_be_stored(tmp_path):
    stored = calibrate([spelling("ABC", repetitions=3, response_uv=5.0, seed=1)])
    session = spelling("THE_QUICK_BROWN", repetitions=8, response_uv=5.0)
    save_model(decode(session, stored)[-1].model, tmp_path / "m")
    model = load_model(tmp_path / "m")
    assert model.scores["adaptation"]["auc_after"] > model.scores["adaptation"]["auc_before"]
    assert is_unseen(session, stored) and not is_unseen(session, model)
    outputs = decode(spelling("HI", repetitions=8, response_uv=5.0, seed=5), model)
    assert [own.symbol for own in outputs if isinstance(own, Selection)] == ["H", "I"]


def test_a_session_without_a_response_offers_no_model():
    outputs = decode(spelling("ABCDEFGH", response_uv=0.0))
    assert not any(isinstance(own, Learned) for own in outputs)


def test_a_model_without_moments_decodes_unchanged_and_damaged_ones_are_refused():
    word, arrays = spelling("ABCD"), trained_model().arrays
    old = replace(trained_model(), arrays={k: v for k, v in arrays.items() if "moments" not in k})
    assert decode(word, old) == list(run_decoder(SpellerDecoder(old, word.info), word))
    with pytest.raises(DataError, match="damaged"):
        decode(word, replace(old, arrays=arrays | {"moments_sums": np.zeros(3)}))
