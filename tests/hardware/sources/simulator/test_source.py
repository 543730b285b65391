import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from hardware.clock import VirtualClock
from hardware.errors import HardwareError
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject
from processing.markers import Marker
from tests.hardware.sources.simulator.spelling import lda_auc, record, schedule

FZ, CZ, P3, PZ, P4, PO7, OZ, PO8 = range(8)


def resting(seconds, **settings):
    return record(Subject(**settings), [Marker(seconds, "rest/end")]).samples_uv


def attended(script, **settings):
    """Flashes A, B and _ in turn at each `?` of the script, and gives those that drew a P3."""
    clock = VirtualClock()
    sources = [SimulatedSource(Subject(strength, **settings), clock) for strength in (0.0, 1.0)]

    def differs_after(text):
        for source in sources:
            source.see([Marker(clock(), text)])
        clock.advance(1)
        return not np.array_equal(*(source.read(0).samples_uv for source in sources))

    found = []
    for step in script.split():
        if step == "?":
            found.append("".join(symbol for symbol in "AB_" if differs_after(f"flash/{symbol} Z")))
        elif step.startswith("intend:"):
            sources[1].intend(step.removeprefix("intend:"))
        else:
            differs_after(step)
    return found


def response_uv(markers):
    """What attention adds to the EEG."""
    usual, none = (record(Subject(strength), markers).samples_uv for strength in (1.0, 0.0))
    return usual - none


def test_the_usual_subject_is_about_as_hard_to_decode_as_real_people():
    assert 0.85 < lda_auc(Subject()) < 0.91


def test_at_strength_zero_the_eeg_does_not_depend_on_the_cue():
    first, other = (record(Subject(0.0), schedule(cue, 2)[0]).samples_uv for cue in "A9")
    assert np.array_equal(first, other)


def test_every_flash_evokes_a_response_at_the_back_of_the_head():
    flashed = record(Subject(0.0), [Marker(1.0, "flash/A")]).samples_uv
    size_uv = np.abs(flashed - resting(1.0)).max(axis=1)
    assert size_uv[PO7] > 0.5 > 10 * size_uv[FZ]


def test_a_target_evokes_an_occipital_n2_then_a_parietal_p3_whose_latency_varies():
    flashes = [Marker(second, "flash/A") for second in range(1, 41)]
    added_uv = response_uv([Marker(0, "cue/A"), *flashes])
    epochs_uv = added_uv[:, 256 : 41 * 256].reshape(8, 40, 256)
    mean_uv = epochs_uv.mean(axis=1)
    channel, sample = np.unravel_index(mean_uv.argmin(), mean_uv.shape)
    assert channel in (PO7, PO8) and 0.18 < sample / 256 < 0.26
    channel, sample = np.unravel_index(mean_uv.argmax(), mean_uv.shape)
    assert channel in (CZ, PZ) and 0.3 < sample / 256 < 0.42
    assert 0.015 < np.std(epochs_uv[CZ].argmax(axis=1) / 256) < 0.05


def test_a_target_close_after_another_evokes_less():
    def second_response(gap_s):
        first = [Marker(0, "cue/A"), Marker(1, "flash/A")]
        both = response_uv([*first, Marker(1 + gap_s, "flash/A")])
        return both[CZ].sum() - response_uv(first)[CZ].sum()

    assert 0 < second_response(0.175) < 0.6 * second_response(2.0)


def test_the_subject_follows_their_text_through_results_and_undo():
    script = "? result/A ? result/Q ? edit/undo ? result/_ result/B ? intend:B ?"
    assert attended(script, text="a B") == ["A", "_", "B", "_", "", "B"]


def test_a_cue_takes_over_for_one_selection_and_uses_up_no_text():
    assert attended("select/start cue/B ? result/B select/start ?", text="A") == ["B", "A"]


@given(st.lists(st.floats(0, 0.05), min_size=1, max_size=8))
def test_samples_do_not_depend_on_how_they_are_read(steps_s):
    markers, _ = schedule("A", 1)
    whole, clock = record(Subject(), markers), VirtualClock()
    source, chunks = SimulatedSource(Subject(), clock), []
    source.open()
    while clock() < 5:
        for step_s in [*steps_s, 0.05]:
            clock.advance(step_s)
            chunks.append(source.read(0))
            source.see([marker for marker in markers if marker.time_s <= clock()])
            markers = [marker for marker in markers if marker.time_s > clock()]
    times_s = np.concatenate([chunk.times_s for chunk in chunks])
    assert 0 <= clock() - times_s[-1] < 1 / 256
    assert np.array_equal(times_s, whole.times_s[: times_s.size])
    samples_uv = np.hstack([chunk.samples_uv for chunk in chunks])
    assert np.array_equal(samples_uv, whole.samples_uv[:, : times_s.size])
    assert not any(chunk.markers for chunk in chunks)


def test_another_seed_gives_other_eeg():
    assert abs(np.corrcoef(*(np.diff(resting(20, seed=s)[CZ], 2) for s in (1, 2)))[0, 1]) < 0.5


@pytest.mark.parametrize("rate_hz", [256.0, 1000.0])
def test_the_background_is_one_over_f_with_rear_alpha_and_mains(rate_hz):
    samples_uv = resting(120, rate_hz=rate_hz, blinks_per_minute=0, mains_hz=60)
    _, power = signal.welch(samples_uv, rate_hz, nperseg=int(rate_hz))
    at_hz = [2, 3, 4, 5, 20, 25, 30, 40]
    assert np.polyfit(np.log(at_hz), np.log(power[FZ, at_hz]), 1)[0] == pytest.approx(-1, abs=0.15)
    assert power[OZ, 10] > 5 * power[FZ, 10]
    assert power[CZ, 60] > 5 * power[CZ, 50]


def test_neighbours_correlate_more_than_distant_channels():
    correlation = np.corrcoef(resting(60, blinks_per_minute=0))
    assert correlation[PZ, P3] > correlation[FZ, OZ] + 0.2 > 0.3


def test_blinks_are_frontal_and_electrodes_have_offsets():
    samples_uv = resting(60, channels=("Fp1", "Oz"))
    offsets_uv = np.median(samples_uv, axis=1)
    front_uv, back_uv = samples_uv.max(axis=1) - offsets_uv
    assert front_uv > 90 > 50 > back_uv
    assert np.abs(offsets_uv).max() > 50


def test_any_names_will_do():
    channels = ("Cz", "CZ", "Iz", "TP10", *(f"EEG {n}" for n in range(60)))
    samples_uv = resting(1, channels=channels, rate_hz=1000.0)
    assert samples_uv.shape == (64, 3001)
    assert ((samples_uv.std(axis=1) > 2) & (samples_uv.std(axis=1) < 60)).all()


@pytest.mark.parametrize(
    "wrong",
    [{"strength": float("nan")}, {"seed": -1}, {"rate_hz": 0.0}, {"channels": ("Cz", "Cz")}],
)
def test_an_impossible_subject_is_refused(wrong):
    with pytest.raises(HardwareError):
        Subject(**wrong)
