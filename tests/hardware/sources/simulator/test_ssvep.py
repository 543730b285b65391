import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.clock import VirtualClock
from hardware.sources.simulator.gaze import Gaze
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import REAR_CHANNELS, Subject
from processing.markers import Marker
from tests.hardware.sources.simulator.looking import cca_accuracy, cued_recording, trials_of, view
from tests.hardware.sources.simulator.spelling import record

ON = Marker(0, "flicker/on 6 10 15")
CUE = Marker(0, "ssvep/10")


def response_uv(*markers, channels=("Oz",), **settings):
    """What flicker adds to 12 s of EEG."""
    usual, none = (
        record(Subject(strength, channels=channels, **settings), [*markers, Marker(10, "end")])
        for strength in (1.0, 0.0)
    )
    return usual.samples_uv - none.samples_uv


def phasor(added_uv, hz, start_s, end_s, rate_hz=256):
    """Each channel's amplitude and phase."""
    samples = np.arange(round(start_s * rate_hz), round(end_s * rate_hz))
    return 2 * np.mean(added_uv[:, samples] * np.exp(-2j * np.pi * hz * samples / rate_hz), axis=1)


def size_uv(added_uv, hz, start_s, end_s):
    return abs(phasor(added_uv, hz, start_s, end_s)[0])


def test_the_usual_subject_is_about_as_hard_to_decode_as_real_people():
    assert 0.55 < cca_accuracy(trials_of(cued_recording())) < 0.75


def test_at_strength_zero_flicker_leaves_no_trace():
    shown, blank = (
        record(Subject(0.0), [*markers, Marker(3, "end")]) for markers in ([ON, CUE], [])
    )
    assert np.array_equal(shown.samples_uv, blank.samples_uv)


@pytest.mark.parametrize(
    ("heading_deg", "target_deg", "hz"),
    [(0, 90, 6), (350, 20, 6), (0, 13, 6), (0, 270, 10), (740, 350, 10), (355, 6, 15)],
)
def test_the_subject_turns_the_shorter_way_and_fires_on_target(heading_deg, target_deg, hz):
    added_uv = response_uv(ON, view(0, heading_deg, target_deg))
    for other_hz in {6, 10, 15} - {hz}:
        assert 0.03 < size_uv(added_uv, other_hz, 2, 10) / size_uv(added_uv, hz, 2, 10) < 0.25


def test_what_the_decoder_does_changes_nothing():
    playing = [ON, view(0, 0, 90)]
    steered = [*playing, Marker(1, "game/control right"), Marker(2, "game/fire")]
    assert np.array_equal(response_uv(*playing), response_uv(*steered))


def test_reactions_are_late_and_vary_and_the_eyes_take_time_to_move():
    gaze = Gaze(np.random.default_rng(0))
    looks = [gaze.see(view(0, 0, target_deg)) for target_deg in (90, 270) * 100]
    left_s = np.array([leaving.time_s for leaving, _ in looks])
    assert 0.2 < left_s.mean() < 0.4 and left_s.min() > 0.1 and left_s.std() > 0.03
    assert all(a.at is None and b.time_s > a.time_s + 0.1 for a, b in looks)


@pytest.mark.parametrize(
    "trial",
    [
        [Marker(2, "ssvep/10", 4)],
        [Marker(2, "ssvep/10", 4), Marker(6, "trial/end")],
        [Marker(2, "ssvep/10", 7), Marker(6, "trial/abort")],
        [Marker(2, "ssvep/10", 7), Marker(6, "ssvep/rest", 7)],
    ],
)
def test_the_response_builds_up_after_the_cue_and_decays_after_the_trial(trial):
    on = Marker(0, "flicker/on 10")
    cued_uv, steady_uv = response_uv(on, *trial), response_uv(on, CUE)

    def share(at_s):
        return size_uv(cued_uv, 10, at_s, at_s + 0.1) / size_uv(steady_uv, 10, at_s, at_s + 0.1)

    shares = np.array([share(at_s) for at_s in np.arange(2, 8, 0.1)])
    assert shares[2] < 0.15 and shares[20] > 0.95 and shares[41] > 0.95 and shares[-1] < 0.15
    for edge in (shares[:20], shares[40:]):
        assert ((edge > 0.2) & (edge < 0.9)).sum() >= 3


def test_there_is_no_response_without_flicker():
    assert not response_uv(CUE).any()
    added_uv = response_uv(ON, CUE, Marker(4, "flicker/off"))
    assert size_uv(added_uv, 10, 3, 4) > 0.5 and np.abs(added_uv[:, 7 * 256 :]).max() < 0.001


@pytest.mark.parametrize("order", [1, -1])
def test_the_response_follows_the_flickers_phase_with_a_latency(order):
    timed = [Marker(1, "flicker/on 6 10 15"), Marker(1, "flicker/time 12.025")][::order]
    added_uv = response_uv(CUE, *timed)
    light = np.sin(2 * np.pi * 10 * (np.arange(12 * 256) / 256 + 11.025))[None]
    lag = np.angle(phasor(light, 10, 3, 10) / phasor(added_uv, 10, 3, 10))
    assert lag == pytest.approx(2 * np.pi * (10 * 0.12 % 1), abs=0.05)


def test_harmonics_have_their_own_occipital_topographies_and_the_response_waxes():
    channels = (*REAR_CHANNELS, "Fz")
    added_uv = response_uv(Marker(0, "flicker/on 10"), CUE, channels=channels)
    sizes_uv = np.abs([phasor(added_uv, hz, 2, 10) for hz in (10, 20, 30)])
    assert [channels[own.argmax()][:2] for own in sizes_uv] in (
        ["Oz", o, "PO"] for o in ("O1", "O2")
    )
    assert sizes_uv[:, -1].max() < 0.01
    by_second = [size_uv(added_uv, 10, second, second + 1) for second in range(2, 11)]
    assert max(by_second) > 1.3 * min(by_second)


def test_harmonics_that_the_rate_cannot_carry_do_not_alias():
    added_uv = response_uv(Marker(0, "flicker/on 20"), Marker(0, "ssvep/20"), rate_hz=64.0)
    assert abs(phasor(added_uv, 24, 2, 10, 64)) < 0.02 * abs(phasor(added_uv, 20, 2, 10, 64))


@pytest.mark.parametrize(
    "text",
    ["flicker", "flicker/on fast", "flicker/on 0", "flicker/time nan", "game/view hits=many"],
)
def test_malformed_markers_are_ignored(text):
    assert np.array_equal(response_uv(ON, CUE, Marker(2, text)), response_uv(ON, CUE))


@given(st.lists(st.floats(0, 0.05), min_size=1, max_size=8))
def test_samples_do_not_depend_on_how_they_are_read(steps_s):
    markers = [ON, *(view(n / 10, 17 * n, 90) for n in range(30)), Marker(3, "flicker/off")]
    whole, clock = record(Subject(), markers), VirtualClock()
    source, chunks = SimulatedSource(Subject(), clock), []
    source.open()
    while clock() < 4:
        for step_s in [*steps_s, 0.05]:
            clock.advance(step_s)
            chunks.append(source.read(0).samples_uv)
            source.see([marker for marker in markers if marker.time_s <= clock()])
            markers = [marker for marker in markers if marker.time_s > clock()]
    samples_uv = np.hstack(chunks)
    assert np.allclose(samples_uv, whole.samples_uv[:, : samples_uv.shape[1]], rtol=0, atol=1e-4)
