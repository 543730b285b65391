from dataclasses import replace

import numpy as np
import pytest
from scipy import signal
from sklearn.base import clone
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

from hardware.formats.reading import read_recording
from hardware.formats.writing import write_recording
from hardware.sources.simulator.subject import REAR_CHANNELS
from processing.decoding import run_decoder
from processing.errors import DataError
from processing.errp import offline
from processing.errp.calibration import METHODS, calibrate
from processing.errp.classifiers import ErrorTemplate, SampleSvm
from processing.errp.detector import ErrorDetector, ErrorVerdict
from processing.paradigms import Options
from tests.processing.errp.shown import feedback, shown_results, targets_as_errors

CAP = ("Fz", "Cz", "Pz", "Oz")


@pytest.fixture(scope="module")
def training():
    return shown_results(80, seed=1, error_strength=2, channels=CAP)


@pytest.fixture(scope="module")
def unseen():
    return shown_results(40, seed=2, error_strength=2, channels=CAP)


@pytest.fixture(scope="module", params=METHODS)
def model(request, training):
    return calibrate([training], request.param)


def _verdicts(model, recording, chunk_size=4096):
    return list(run_decoder(ErrorDetector(model, recording.info), recording, chunk_size))


def _scores(model, recording, chunk_size=4096):
    return [own.score for own in _verdicts(model, recording, chunk_size)]


def test_it_finds_the_errors_of_an_unseen_recording(model, unseen):
    wrong = [marker.value == "error" for marker in unseen.markers]
    found = offline.evaluate([unseen], model, Options()).data
    assert found["auc"] == pytest.approx(roc_auc_score(wrong, _scores(model, unseen)))
    assert model.scores["better_than_chance"]
    assert min(found["auc"], found["c"]) > 0.85
    assert found["f"] > 0.6


def test_the_scores_do_not_depend_on_the_chunks_or_an_offset(model, unseen):
    shifted = replace(unseen, samples_uv=unseen.samples_uv.astype(float) + 30_000)
    assert _scores(model, shifted, 37) == pytest.approx(_scores(model, unseen), abs=1e-4)


def test_a_verdict_comes_with_the_last_sample_of_its_epoch(model, unseen):
    detector = ErrorDetector(model, unseen.info)
    chunk = next(chunk for chunk in unseen.chunks(1) if detector.feed(chunk))
    assert chunk.times_s[-1] - unseen.markers[0].time_s == pytest.approx(0.65, abs=0.008)


def test_a_result_without_eeg_is_passed(model, unseen):
    first_s, last_s = unseen.markers[0].time_s, unseen.markers[-1].time_s
    times_s = unseen.times_s
    kept = (np.abs(times_s - first_s - 0.4) > 0.15) & (times_s < last_s + 0.3)
    holed = replace(unseen, samples_uv=unseen.samples_uv[:, kept], times_s=times_s[kept])
    lost = [own for own in _verdicts(model, holed) if not own.score]
    assert lost == [ErrorVerdict(first_s, 0, False), ErrorVerdict(last_s, 0, False)]
    assert "want of signal: 2" in offline.decode([holed], model, Options()).text


def test_a_dead_amplifier_withdraws_nothing(model, unseen):
    dead = replace(unseen, samples_uv=np.full_like(unseen.samples_uv, 187_500))
    assert set(_scores(model, dead)) == {0}


def test_a_damaged_or_foreign_model_is_refused(model, unseen):
    with pytest.raises(DataError, match="damaged"):
        ErrorDetector(replace(model, channels=("Cz",)), unseen.info)
    with pytest.raises(DataError, match="not for detecting errors"):
        ErrorDetector(replace(model, paradigm="p300"), unseen.info)


def test_the_published_method_agrees_with_scipy_and_an_svc(training, unseen):
    def features(recording):
        sections = signal.butter(4, 10, fs=256, output="sos")
        filtered = signal.sosfilt(sections, recording.samples_uv[[1, 0]])
        onsets = recording.times_s.searchsorted([own.time_s for own in recording.markers])
        epochs = filtered[:, onsets[:, None] + 40 + 4 * np.arange(32)].transpose(1, 0, 2)
        return signal.detrend(epochs, type="constant").reshape(len(onsets), -1)

    model, known = calibrate([training], "published"), features(training)
    svm = SVC(kernel="linear", C=0.1)
    svm.fit(known / known.std(), [own.value == "error" for own in training.markers])
    expected = svm.decision_function(features(unseen) / known.std())
    assert model.channels == ("Cz", "Fz")
    assert _scores(model, unseen) == pytest.approx(expected, abs=0.15)


@pytest.mark.parametrize("method", METHODS)
def test_a_subject_without_the_response_is_no_better_than_chance(method):
    silent = shown_results(60, seed=3, error_strength=0, channels=CAP)
    model = calibrate([silent, silent], method)
    assert model.scores["results"] == 60
    assert "no better than chance" in offline.describe(model).text


def test_a_broken_electrode_gives_way_to_the_next():
    traits = {"channels": ("FCz", *CAP), "error_strength": 2}
    recording = shown_results(50, seed=4, **traits)
    recording.samples_uv[0] = 0
    assert calibrate([recording], "published").channels == ("Cz", "Fz")


@pytest.mark.parametrize(
    ("count", "traits", "method", "words"),
    [
        (50, {"channels": REAR_CHANNELS}, "default", "fronto-central"),
        (50, {"channels": ("Cz", "Pz")}, "published", "needs 2 of"),
        (20, {"e": 0}, "default", "20 feedback/correct and 0 feedback/error"),
        (20, {}, "default", "15 right, 5 wrong"),
        (20, {}, "magic", "default, published"),
    ],
)
def test_a_calibration_that_cannot_work_says_why(count, traits, method, words):
    with pytest.raises(DataError, match=words):
        calibrate([shown_results(count, seed=5, **traits)], method)


def test_decoding_needs_feedback_and_scores_a_marker_past_the_end(model, unseen):
    with pytest.raises(DataError, match="no feedback/ markers"):
        offline.decode([replace(unseen, markers=())], model, Options())
    late = replace(unseen, markers=(feedback(1e4, wrong=True),))
    assert offline.decode([late], model, Options()).data["scores"] == [0]


@pytest.mark.parametrize("estimator", [SampleSvm(C=1.0), ErrorTemplate(folds=3)])
def test_the_estimators_work_in_scikit_learn(estimator):
    labels = np.array(["correct", "correct", "error"] * 20)
    epochs = np.random.default_rng(0).standard_normal((60, 2, 12))
    epochs[labels == "error", 0, 4:7] += 4
    assert cross_val_score(make_pipeline(clone(estimator)), epochs, labels, cv=2).min() > 0.85


def test_the_commands_calibrate_decode_and_evaluate(evoke, training, unseen, tmp_path):
    train = write_recording(training, tmp_path / "train_raw.fif")
    test = write_recording(unseen, tmp_path / "test_raw.fif")
    path = tmp_path / "errors.model"
    calibrated = evoke("calibrate", train, "--out", path, "--json").json
    decoded = evoke("decode", test, "--model", path, "--json").json
    evaluated = evoke("evaluate", test, "--model", path, "--json").json
    assert len(decoded["scores"]) == 40
    assert decoded["p_repeat"] == pytest.approx(evaluated["p_repeat"])
    assert min(calibrated["f"], evaluated["f"]) > 0.6
    assert max(calibrated["p_err"], evaluated["p_err"]) < 0.15


def test_it_tells_real_targets_from_non_targets(data):
    train, test = (
        targets_as_errors(read_recording(data / "p300-oddball" / f"s4_{part}_raw.fif"))
        for part in ("train", "test")
    )
    model = calibrate([replace(train, markers=train.markers[:200])])
    assert offline.evaluate([test], model, Options()).data["auc"] > 0.9
