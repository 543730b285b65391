"""Whole spaceship sessions without windows, faster than real time."""

from collections import Counter
from dataclasses import replace

import numpy as np

from app.protocols.flicker import TrialPlan
from app.protocols.game import Flight
from app.session import game
from app.session.demo import run_until
from app.session.run import Phase
from hardware.formats.reading import read_recording
from hardware.sources.simulator.subject import REAR_CHANNELS
from processing.recording import Chunk
from stimuli.flicker.commands import Flicker
from tests.app.session.virtual import connect, settle, wait


def rng():
    return np.random.default_rng(4)


def markers_of(visit, kind):
    return [marker for marker in read_recording(visit.run.path).markers if marker.kind == kind]


def test_the_published_calibration_has_eight_trials_of_each_class_in_random_order():
    plans = [TrialPlan.published(Flicker(), np.random.default_rng(seed)) for seed in range(5)]
    assert len({plan.labels for plan in plans}) == 5
    for plan in plans:
        assert Counter(plan.labels) == {"6": 8, "10": 8, "15": 8, "rest": 8}
        assert (plan.duration_s, plan.rest_s) == (7, 4)


def test_a_clear_response_ends_calibration_early_and_wins_the_game(visit):
    connect(visit, channels=REAR_CHANNELS, strength=2.0)
    game.calibrate(visit, rng())
    settle(visit)
    assert len(markers_of(visit, "ssvep")) < 24
    game.play(visit, rng(), limit_s=300)
    settle(visit)
    assert visit.state(Flight).view.hits == 8


def test_without_a_response_calibration_runs_to_its_end_and_warns(visit):
    connect(visit, channels=REAR_CHANNELS, strength=0.0)
    game.calibrate(visit, rng())
    settle(visit)
    assert len(markers_of(visit, "ssvep")) == 32
    assert not visit.model("ssvep").scores["better_than_chance"]


def test_an_interrupted_trial_is_marked_and_shown_again(visit):
    connect(visit, channels=REAR_CHANNELS)
    game.calibrate(visit, rng())
    wait(visit, 9)
    visit.pause()
    wait(visit, 5)
    visit.resume()
    wait(visit, 10)
    visit.stop()
    run_until(visit, lambda: not visit.busy)
    first, second = markers_of(visit, "ssvep")
    assert first.text == second.text
    assert first.time_s < markers_of(visit, "trial")[0].time_s < first.time_s + first.duration_s
    assert markers_of(visit, "trial")[0].text == "trial/abort"


def test_a_practice_round_is_won_with_no_calibration_at_all(visit):
    connect(visit, channels=REAR_CHANNELS, strength=2.0)
    game.play(visit, rng(), practice=True, limit_s=200)
    settle(visit)
    assert visit.state(Flight).won


def test_the_game_pauses_while_the_signal_is_lost_and_goes_on_after_it(visit, monkeypatch):
    connect(visit, channels=REAR_CHANNELS, strength=2.0)
    game.play(visit, rng(), limit_s=400)
    run_until(visit, lambda: (view := visit.state(Flight).view) and view.hits == 1, 200)
    read = visit.simulator.read
    with monkeypatch.context() as lost:
        lost.setattr(visit.simulator, "read", lambda wait_s: (read(0), Chunk.of_markers(8))[1])
        wait(visit, 3)
        held = visit.state(Flight).view
        wait(visit, 30)
        assert (visit.run.phase, visit.state(Flight).view) == (Phase.PAUSED, held)
    settle(visit)
    assert visit.state(Flight).won


def test_keys_turn_the_ship_without_an_amplifier_and_the_game_is_marked(visit):
    game.play_by_keyboard(visit, rng())
    run_until(visit, lambda: (flight := visit.state(Flight)) and flight.view, 20)
    before_deg = visit.state(Flight).view.heading_deg
    visit.key("left", True)
    wait(visit, 2)
    visit.key("left", False)
    wait(visit, 2)
    assert 38 < visit.state(Flight).view.heading_deg - before_deg < 42
    visit.stop()
    settle(visit)
    assert read_recording(visit.run.path).about["task"] == "keyboard"
    assert not markers_of(visit, "flicker")


def test_a_model_whose_frequencies_the_screen_cannot_show_is_refused(visit):
    connect(visit, channels=REAR_CHANNELS)
    visit.settings = replace(visit.settings, game=replace(visit.settings.game, fire_hz=35.0))
    game.play(visit, rng())
    run_until(visit, lambda: not visit.busy, 20)
    assert "35" in visit.notice.text
    assert not visit.recordings
