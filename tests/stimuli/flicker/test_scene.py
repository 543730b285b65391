from math import sin, tau

import pytest

from stimuli.errors import DisplayError
from stimuli.flicker.commands import Flicker, Hold, Trial
from stimuli.flicker.scene import TargetsScene


def begun(*commands, refresh_hz=60.0):
    scene = TargetsScene(Flicker())
    scene.begin(refresh_hz)
    for command in commands:
        scene.handle(command)
    return scene


@pytest.mark.parametrize("refresh_hz", [60, 75, 120, 144])
def test_a_trial_rests_then_flickers_for_its_duration(refresh_hz):
    scene = begun(Trial("10", 1.0, 2.0), refresh_hz=refresh_hz)
    marked = [
        (frame / refresh_hz, marker.text, marker.duration_s)
        for frame in range(5 * refresh_hz)
        for marker in scene.advance(frame)
    ]
    assert marked == [
        (1, "flicker/on 6 10 15", 0),
        (1, "flicker/time 1.0000", 0),
        (1, "ssvep/10", 2),
        (2, "flicker/time 2.0000", 0),
        (3, "flicker/off", 0),
        (3, "trial/end", 0),
    ]


def test_the_marked_time_gives_each_targets_phase_across_dropped_frames():
    scene = begun(Trial("rest", 0.3, 60), refresh_hz=59.95)
    checked = 0
    for frame in range(0, 1000, 7):
        for marker in scene.advance(frame):
            if marker.text.startswith("flicker/time"):
                waves = [(1 + sin(tau * hz * float(marker.symbols[1]))) / 2 for hz in (6, 10, 15)]
                assert scene.appearance() == (pytest.approx([*waves, 1], abs=0.005), 3, "")
                checked += 1
    assert checked > 10


def test_trials_sent_ahead_run_in_turn():
    scene = begun(Trial("6", 0, 0.5), Trial("rest", 0, 0.5))
    texts = [m.text for frame in range(99) for m in scene.advance(frame) if m.kind != "flicker"]
    assert texts == ["ssvep/6", "trial/end", "ssvep/rest", "trial/end"]


def test_a_hold_stills_the_targets_and_drops_every_trial():
    scene = begun(Trial("6", 0, 5), Trial("10", 0, 5))
    scene.advance(0)
    scene.handle(Hold("Wait"))
    assert [marker.text for marker in scene.advance(1)] == ["flicker/off", "trial/abort"]
    assert not any(scene.advance(frame) for frame in range(2, 900))
    assert scene.appearance() == ((1, 1, 1, 1), None, "Wait")


@pytest.mark.parametrize("command", ["nonsense", Trial("13", 1, 1)])
def test_an_unknown_command_or_target_is_refused(command):
    with pytest.raises(DisplayError):
        begun(command)


@pytest.mark.parametrize("frequencies_hz", [(6, 10), (6, 10, 35)])
def test_frequencies_that_cannot_be_shown_fail_at_the_start(frequencies_hz):
    with pytest.raises(DisplayError):
        TargetsScene(Flicker(frequencies_hz)).begin(60)
