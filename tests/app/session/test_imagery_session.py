from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from app.errors import SessionError
from app.protocols.imagery.bar import Practice
from app.session import imagery
from app.session.demo import run_until
from hardware.formats.reading import read_recording
from hardware.sources.replay import ReplaySource
from hardware.sources.simulator.subject import Subject
from processing.imagery import offline
from processing.imagery.trials import cues
from processing.paradigms import Options
from tests.app.session.imagery_rig import cued_recording
from tests.app.session.virtual import connect, settle, wait

CAP = {"channels": ("C3", "Cz", "C4"), "rate_hz": 128.0, "strength": 3.0}


@pytest.fixture(scope="module")
def model():
    recording = cued_recording(Subject(**CAP), ("left", "right", "feet"), 30)
    return offline.calibrate([recording], Options("csp", window_s=1.0))


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def choose(visit, **settings):
    visit.settings = replace(visit.settings, imagery=replace(visit.settings.imagery, **settings))


def test_the_chosen_classes_are_calibrated_checked_and_topped_up(visit, rng):
    connect(visit, **CAP)
    choose(visit, left=False, rest=True, trials_per_class=8, trial_s=3.0, method="csp")
    imagery.calibrate(visit, rng, window_s=1.0)
    wait(visit, 10)
    visit.pause()
    wait(visit, 1)
    visit.resume()
    settle(visit)
    markers, first = read_recording(visit.run.path).markers, visit.model("imagery")
    assert "trial/abort" in [marker.text for marker in markers]
    assert Counter((cue.value, cue.duration_s) for cue in cues(markers)) == {
        ("right", 3.0): 8,
        ("rest", 3.0): 8,
    }
    assert (first.method, set(first.settings["classes"])) == ("csp", {"right", "rest"})

    checks = []
    choose(visit, feet=True)
    imagery.check(visit, rng, checks.append)
    settle(visit)
    assert checks[0].advice == "keep"

    imagery.calibrate(visit, rng, top_up=visit.recordings[:])
    settle(visit)
    topped = visit.model("imagery")
    assert topped.scores["trials"] > 40
    assert topped.settings["classes"] == first.settings["classes"]
    assert topped.settings["window_s"] == 1.0


def test_calibration_is_refused_without_a_motor_electrode_or_a_second_class(visit, rng):
    connect(visit, channels=("Fz", "Pz", "Oz"))
    with pytest.raises(SessionError, match="motor cortex"):
        imagery.calibrate(visit, rng)
    choose(visit, left=False)
    with pytest.raises(SessionError, match="at least two"):
        imagery.calibrate(visit, rng)
    assert visit.run is None


def test_a_calibration_that_is_stopped_early_trains_nothing(visit, rng):
    connect(visit, **CAP)
    imagery.calibrate(visit, rng)
    wait(visit, 14)
    visit.stop()
    run_until(visit, lambda: not visit.busy)
    assert "too early" in visit.notice.text
    assert not visit.models


def test_training_reads_each_whole_trial_and_repeats_the_one_that_esc_cut(visit, rng, model):
    connect(visit, seed=1, **CAP)
    visit.take_model(model)
    choose(visit, training_trials=3)
    imagery.practise(visit, rng)
    run_until(visit, lambda: visit.state(Practice).cue, 20)
    wait(visit, 3)
    visit.blank()
    wait(visit, 2)
    visit.resume()
    settle(visit)
    markers = read_recording(visit.run.path).markers
    told = {kind: [m.value for m in markers if m.kind == kind] for kind in ("imagery", "result")}
    assert told["imagery"] == told["result"][:1] + told["result"]
    assert sorted(told["result"]) == ["feet", "left", "right"]
    assert {m.value for m in markers if m.kind == "command"} == {"feet", "left", "right", "none"}
    controls = [m.fields for m in markers if m.kind == "control"]
    assert len(controls) > 10 * 3 * 4
    np.testing.assert_allclose([sum(own.values()) for own in controls], 1, atol=1e-3)
    assert visit.run.task.protocol.figures() == {
        "accuracy": 1.0,
        "bits_per_minute": pytest.approx(np.log2(3) * 60 * 3 / (3 * 7 + 5), rel=0.15),
    }


def test_a_model_of_classes_that_cannot_be_cued_is_refused_for_training(visit, rng, model):
    connect(visit, **CAP)
    classes = ["left", "right", "tongue"]
    visit.take_model(replace(model, settings={**model.settings, "classes": classes}))
    with pytest.raises(SessionError, match="tongue"):
        imagery.practise(visit, rng)


def test_a_replayed_file_is_scored_against_its_own_cues(visit, model):
    recording = cued_recording(Subject(seed=2, **CAP), ("left", "right", "feet"), 6)
    visit.take_model(model)
    visit.connect(
        lambda: ReplaySource([recording], visit.rig.clock, 20), lambda: imagery.follow(visit)
    )
    settle(visit)
    results = [own.value for own in read_recording(visit.run.path).markers if own.kind == "result"]
    assert results == [own.value for own in recording.markers]
