from collections import Counter
from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocols.imagery.bar import BarFollower
from app.protocols.imagery.cued import ImageryCalibration
from app.protocols.imagery.schedule import shuffled_cues
from app.protocols.imagery.training import Training
from processing.decoding import WindowDecision
from processing.markers import Marker
from stimuli.imagery.commands import CLASSES, Cue, Outcome

HANDS = ("left", "right")


@given(
    st.lists(st.sampled_from(CLASSES), min_size=2, unique=True),
    st.integers(1, 120),
    st.integers(0, 2**32),
)
def test_cues_are_balanced_in_the_whole_and_nearly_so_wherever_they_stop(classes, count, seed):
    cues = shuffled_cues(classes, count, 4.0, np.random.default_rng(seed))
    labels = [cue.label for cue in cues]
    assert len(labels) == count
    for stop in range(1, count + 1):
        counts = [labels[:stop].count(name) for name in classes]
        assert max(counts) - min(counts) <= (1 if stop == count else 2)
    assert max(len(list(same)) for _, same in groupby(labels)) <= 4
    assert all(1.5 <= cue.wait_s <= 2.5 for cue in cues)


def test_any_class_may_follow_any_other():
    labels = [cue.label for cue in shuffled_cues(CLASSES, 800, 4.0, np.random.default_rng(0))]
    pairs = Counter(pairwise(labels))
    assert len(pairs) == 16
    assert min(pairs.values()) > 15


def hear(protocol, from_s, to_s, left, command=None):
    for tenth in range(round(10 * from_s), round(10 * to_s)):
        scores = {"left": left, "right": 1 - left}
        decision = WindowDecision(tenth / 10, max(scores, key=scores.get), command, scores, {})
        protocol.concluded(decision, tenth / 10)


def marked(protocol, kind):
    return [own.value for own in protocol.take_outbox() if getattr(own, "kind", "") == kind]


@pytest.fixture
def follower():
    made = BarFollower(HANDS, 1.0)
    made.resume(0.0)
    return made


@pytest.mark.parametrize("cue_first", [True, False])
def test_a_result_rests_on_the_windows_within_the_trial_and_not_on_its_cue(follower, cue_first):
    cue = Marker(10.0, "imagery/left", 4.0)
    if cue_first:
        follower.seen(cue, 0.0)
    hear(follower, 0, 11.5, 1.0)
    hear(follower, 11.5, 14.1, 0.49)
    hear(follower, 14.1, 16, 1.0)
    if not cue_first:
        follower.seen(cue, 16.0)
    assert marked(follower, "result") == ["right"]
    assert follower.state.hits == 0


@pytest.mark.parametrize("spoiler", ["gap", "abort", "another class"])
def test_a_spoilt_trial_gives_no_result(follower, spoiler):
    follower.seen(Marker(1.0, "imagery/feet" if spoiler == "another class" else "imagery/left"), 1)
    hear(follower, 0, 3, 1.0)
    if spoiler == "abort":
        follower.seen(Marker(3.0, "trial/abort"), 3.0)
    hear(follower, 4 if spoiler == "gap" else 3, 8, 1.0)
    assert marked(follower, "result") == []


def test_windows_that_come_after_a_replay_has_ended_still_count(follower):
    follower.seen(Marker(1.0, "imagery/left", 4.0), 0.0)
    follower.pause(0.1)
    hear(follower, 0, 6, 1.0)
    assert marked(follower, "result") == ["left"]


def test_a_cue_without_a_duration_lasts_until_the_trial_ends(follower):
    follower.seen(Marker(1.0, "imagery/left"), 1.0)
    follower.seen(Marker(3.0, "trial/end"), 3.0)
    hear(follower, 0, 3.1, 0.6)
    hear(follower, 3.1, 8, 0.0)
    assert marked(follower, "result") == ["left"]


def test_a_command_is_marked_once_and_ends_when_the_signal_stalls(follower):
    hear(follower, 0, 2, 0.9, "left")
    follower.tick(3.5)
    assert marked(follower, "command") == ["left", "none"]
    assert not follower.state.scores


def test_a_cue_that_appears_as_the_task_pauses_is_aborted():
    calibration = ImageryCalibration([Cue("left", 2.0, 4.0)])
    calibration.resume(0.0)
    calibration.tick(6.0)
    calibration.pause(8.0)
    calibration.seen(Marker(8.0, "trial/start", 4.0), 8.05)
    assert marked(calibration, "trial") == ["abort"]


def begin_trial(training, at_s):
    training.tick(at_s - 2)
    for text in ("imagery/left", "trial/start"):
        training.seen(Marker(at_s, text, 4.0), at_s)


def test_the_outcome_waits_for_the_end_of_the_cue_and_the_rate_counts_the_pauses():
    training = Training([Cue("left", 2.0, 4.0)], HANDS, 1.0)
    training.resume(0.0)
    begin_trial(training, 8.0)
    hear(training, 8, 12.2, 0.9)
    assert Outcome("left", "left") not in training.take_outbox()
    training.seen(Marker(12.0, "trial/end"), 12.2)
    assert Outcome("left", "left") in training.take_outbox()
    training.tick(13.5)
    assert training.finished
    assert training.figures() == {"accuracy": 1.0, "bits_per_minute": pytest.approx(60 / 7.5)}


def test_nothing_is_decided_while_training_is_paused():
    training = Training([Cue("left", 2.0, 4.0)], HANDS, 1.0)
    training.resume(0.0)
    begin_trial(training, 8.0)
    hear(training, 8, 11, 0.9, "left")
    training.pause(11.0)
    assert marked(training, "command") == ["left", "none"]
    hear(training, 11, 13, 0.9, "left")
    assert training.take_outbox() == []


def test_a_trial_on_which_the_decoder_is_silent_is_cued_again():
    cue = Cue("left", 2.0, 4.0)
    training = Training([cue], HANDS, 1.0)
    training.resume(0.0)
    begin_trial(training, 8.0)
    training.seen(Marker(12.0, "trial/end"), 12.0)
    training.tick(16.0)
    assert training.take_outbox().count(cue) == 2
    assert (training.state.unread, training.figures()) == (1, {})
