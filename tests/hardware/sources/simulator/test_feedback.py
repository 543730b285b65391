import numpy as np
import pytest

from hardware.sources.simulator.feedback import Feedback
from hardware.sources.simulator.scalp import Scalp
from hardware.sources.simulator.subject import Subject
from processing.markers import Marker

CHANNELS = ("FCz", "Oz")
TIMES_S = np.arange(512) / 256


def response(*texts, wanted=None, pieces=1, **traits):
    subject = Subject(channels=CHANNELS, **traits)
    feedback = Feedback(subject, Scalp(CHANNELS), np.random.default_rng(0))
    feedback.wanted = wanted and (lambda: wanted)
    for text in texts:
        feedback.see(Marker(1.0, text))
    samples_uv = np.zeros((2, len(TIMES_S)))
    for own in zip(np.split(samples_uv, pieces, axis=1), np.split(TIMES_S, pieces), strict=True):
        feedback.add_response(*own)
    return samples_uv


def test_an_error_adds_a_fronto_central_dip_and_then_a_peak():
    front_uv, rear_uv = response("feedback/error") - response("feedback/correct")
    assert 1.2 < TIMES_S[front_uv.argmin()] < TIMES_S[front_uv.argmax()] < 1.5
    assert np.ptp(front_uv) > 10 * np.ptp(rear_uv)


@pytest.mark.parametrize("traits", [{"strength": 0}, {"error_strength": 0}])
def test_without_strength_only_the_visual_response_is_left(traits):
    assert np.array_equal(response("feedback/error", **traits), response("feedback/correct"))
    assert np.ptp(response("feedback/correct")[1]) > 1


def test_the_response_does_not_depend_on_the_reads():
    assert np.array_equal(response("feedback/error", pieces=64), response("feedback/error"))


@pytest.mark.parametrize(
    ("seen", "wanted", "felt"),
    [
        ("select/start cue/A result/B", "B", "error"),
        ("select/start cue/A result/a", "B", "correct"),
        ("select/start result/B", "A", "error"),
        ("select/start result/B", None, "correct"),
        ("cue/A select/start result/B", "B", "correct"),
        ("imagery/slow result/fast", None, "error"),
        ("imagery/slow result/slow", "A", "correct"),
        ("imagery/slow select/start flash/B result/B", "B", "correct"),
    ],
)
def test_a_result_is_wrong_if_it_is_not_the_one_wanted(seen, wanted, felt):
    shown = response(*seen.split(), "feedback/shown", wanted=wanted)
    assert np.array_equal(shown, response(f"feedback/{felt}"))
