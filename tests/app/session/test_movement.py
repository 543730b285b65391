from dataclasses import replace

import numpy as np
import pytest

from app.protocols.movement import LoopState
from app.session import movement
from hardware.formats.reading import read_recording
from hardware.sources.simulator.subject import Subject
from processing.decoding import run_decoder
from processing.errors import DataError
from processing.errp.calibration import calibrate as calibrate_detector
from processing.imagery import offline
from processing.imagery.loop import Choice, MovementLoop
from processing.imagery.tally import Tally
from processing.imagery.trials import cues
from processing.paradigms import Options
from tests.app.session.movement_rig import closed_loop, cued_recording, feedback_recording
from tests.app.session.virtual import connect, settle, wait

CAP = {"channels": ("FCz", "C3", "Cz"), "rate_hz": 64.0}
STRONG = Subject(strength=3.0, **CAP)


@pytest.fixture(scope="module")
def calibration():
    return cued_recording(STRONG, 24)


@pytest.fixture(scope="module")
def model(calibration):
    return offline.calibrate([calibration], Options("wavelet"))


@pytest.fixture(scope="module")
def fresh():
    return cued_recording(replace(STRONG, seed=1), 8)


@pytest.fixture(scope="module")
def detector():
    return calibrate_detector([feedback_recording(STRONG, 60, 0.3)])


@pytest.fixture(scope="module")
def erring(model, detector):
    """A loop whose decoder has little to go on, and whose detector has much."""
    return closed_loop(replace(STRONG, seed=2, movement_strength=0.1), 30, model, detector, "all")


def test_a_model_reads_new_movements(model, fresh):
    assert model.scores["better_than_chance"]
    assert offline.evaluate([fresh], model, Options()).data["accuracy"] >= 7 / 8


def test_a_subject_without_a_response_is_not_called_decodable():
    recording = cued_recording(replace(STRONG, movement_strength=0.0), 24)
    model = offline.calibrate([recording], Options())
    assert not model.scores["better_than_chance"]
    assert "chance" in model.warnings[0]


def test_a_recording_given_twice_counts_once(calibration):
    assert offline.calibrate([calibration, calibration], Options()).scores["trials"] == 24


@pytest.mark.parametrize(
    ("options", "words"),
    [(Options(), "whole trials"), (Options("cca"), "no method"), (Options(window_s=9), "window")],
)
def test_what_cannot_be_calibrated_is_refused(fresh, options, words):
    with pytest.raises(DataError, match=words):
        offline.calibrate([fresh], options)


def test_a_damaged_model_is_refused(model, fresh):
    with pytest.raises(DataError, match="Calibrate again"):
        offline.decode([fresh], replace(model, arrays={}), Options())


def test_decoding_gives_ten_windows_a_second_and_one_command_a_trial(model, fresh):
    windows = offline.decode([fresh], model, Options()).data["windows"]
    assert np.diff([own["time"] for own in windows]) == pytest.approx(0.1)
    commands = [own["command"] for own in windows if own["command"]]
    pairs = zip(commands, cues(fresh.markers), strict=True)
    assert sum(command == cue.value for command, cue in pairs) >= 7


def test_dead_electrodes_give_no_result(model, fresh):
    dead = replace(fresh, samples_uv=np.full_like(fresh.samples_uv, 300))
    choices = run_decoder(MovementLoop(model, None, None, dead.info), dead)
    assert [own.label for own in choices] == 8 * [None]


def test_the_detector_keeps_errors_out_of_what_is_accepted_and_learned(erring):
    state, recording = erring
    assert state.tally.e > 0.2
    assert state.tally.p_err < state.tally.e / 2
    assert state.learned == state.tally.accepted
    assert Tally.of(recording.markers) == state.tally


def test_a_withdrawn_movement_is_cued_again(erring):
    markers = erring[1].markers
    cued = [own.value for own in markers if own.kind == "imagery"]
    fates = [own.value for own in markers if own.kind == "movement"]
    repeats = [n for n, fate in enumerate(fates[:-1]) if fate == "repeat"]
    assert repeats
    assert all(cued[n] == cued[n + 1] for n in repeats)


@pytest.mark.parametrize("size", [50, 100_000])
def test_a_replay_adapts_as_the_live_loop_did_whatever_the_chunks(erring, model, detector, size):
    recording = erring[1]
    outputs = run_decoder(MovementLoop(model, detector, "all", recording.info), recording, size)
    shown = [own.value for own in recording.markers if own.kind == "result"]
    assert [own.label for own in outputs if isinstance(own, Choice)] == shown


def test_without_a_detector_all_is_accepted_and_only_uncertain_results_are_learned(model):
    state, _ = closed_loop(replace(STRONG, seed=3), 16, model, None, "uncertain")
    assert state.tally.accepted == 16
    assert 0 < state.learned < 16


def test_a_trial_that_is_paused_is_done_again(visit, model):
    connect(visit, strength=3.0, **CAP)
    visit.take_model(model)
    movement.use(visit, np.random.default_rng(0), trials=2)
    wait(visit, 9.0)
    visit.pause()
    wait(visit, 2.0)
    visit.resume()
    settle(visit)
    markers = read_recording(visit.recordings[-1]).markers
    assert [own.text for own in markers].count("trial/start") == 3
    assert len(cues(markers)) == 2
    assert Tally.of(markers) == visit.state(LoopState).tally == Tally(2, 0, 2, 0)
