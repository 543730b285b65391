from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from processing.cursor.decoder import CursorDecoder, Landing
from processing.cursor.flights import Launch, flights_in
from processing.cursor.montage import laplacian
from processing.cursor.power import MuPower
from processing.cursor.stored import uncalibrated_model
from processing.decoding import run_decoder
from processing.errors import DataError
from processing.markers import TRIAL_ABORT, Marker, in_time_order
from processing.recording import Chunk, SignalInfo
from tests.processing.cursor.mu_signal import CHANNELS, ORDER, mu_recording

CLEAN = mu_recording()
MODEL = uncalibrated_model(CLEAN.info)
THIRD_FLIGHT = (CLEAN.times_s > 9.5) & (CLEAN.times_s < 10.5)


def outputs(recording, size=4096):
    return list(run_decoder(CursorDecoder(MODEL, recording.info), recording, size))


def places(recording):
    return tuple(own.place for own in outputs(recording) if isinstance(own, Landing))


def spoilt(channel, spoil, when=slice(None)):
    samples_uv, row = CLEAN.samples_uv.copy(), CHANNELS.index(channel)
    samples_uv[row, when] = spoil(samples_uv[row, when])
    return replace(CLEAN, samples_uv=samples_uv)


def test_the_power_is_the_rhythms_own_and_ignores_what_all_electrodes_share():
    times_s = np.arange(256) / 64
    samples_uv = np.tile(5 * np.sin(2 * np.pi * 12 * times_s), (len(CHANNELS), 1))
    samples_uv[CHANNELS.index("C3")] += 4 * np.sin(2 * np.pi * 10 * times_s)
    last = MuPower(MODEL, CLEAN.info).feed(Chunk(samples_uv, times_s))[-1]
    assert np.exp(last.log_power) == pytest.approx(4**2 / 2, rel=0.05)


@pytest.mark.parametrize("scale", [1, 1e-3, 1e3])
def test_more_power_lifts_the_ball_whatever_the_amplifiers_gain(scale):
    assert places(replace(CLEAN, samples_uv=scale * CLEAN.samples_uv + 500)) == ORDER


def test_the_offset_follows_a_lasting_change_of_power():
    recording = mu_recording(8 * ORDER)
    louder = replace(
        recording, samples_uv=recording.samples_uv * (1 + 4 * (recording.times_s > 50))
    )
    landed = places(louder)
    assert landed[16:20] == (1, 1, 1, 1)
    assert landed[-16:] == 2 * ORDER


def test_one_side_several_times_running_is_still_reached():
    order = (2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 2)
    assert places(mu_recording(order)) == order


@settings(max_examples=5)
@given(st.integers(5, 900))
def test_the_flights_do_not_depend_on_how_the_signal_is_cut(size):
    assert outputs(CLEAN, size) == outputs(CLEAN)


def test_a_height_does_not_depend_on_what_comes_later():
    changed = outputs(spoilt("C3", lambda uv: 3 * uv, CLEAN.times_s > 13))
    assert [o for o in changed if o.time_s <= 13] == [o for o in outputs(CLEAN) if o.time_s <= 13]
    assert changed != outputs(CLEAN)


def test_a_launch_that_is_heard_late_gives_the_same_flight():
    decoder, late, held = CursorDecoder(MODEL, CLEAN.info), [], ()
    for chunk in CLEAN.chunks(32):
        late += decoder.feed(replace(chunk, markers=held))
        held = chunk.markers
    assert late == outputs(CLEAN)


@pytest.mark.parametrize("factor", [0, np.nan, 1000])
def test_a_broken_neighbour_is_left_out_and_a_broken_centre_gives_no_result(factor):
    assert places(spoilt("Cz", lambda uv: factor * uv)) == ORDER
    assert places(spoilt("C3", lambda uv: factor * uv)) == 8 * (None,)


def test_no_ball_lands_across_a_gap_an_abort_or_a_dead_second():
    kept = ~THIRD_FLIGHT
    gap = replace(CLEAN, samples_uv=CLEAN.samples_uv[:, kept], times_s=CLEAN.times_s[kept])
    abort = replace(CLEAN, markers=in_time_order([*CLEAN.markers, Marker(10.0, TRIAL_ABORT)]))
    for recording in (gap, abort, spoilt("C3", lambda uv: np.nan * uv, THIRD_FLIGHT)):
        assert places(recording) == (*ORDER[:2], None, *ORDER[3:])
    assert len(flights_in(abort.markers)) == 7


def test_the_places_share_the_edge_equally():
    heights = (1.0, 0.51, 0.49, 0.01, -0.01, -0.49, -0.51, -1.0)
    assert [Launch(0, 4, 4, 1).place_at(own) for own in heights] == [1, 1, 2, 2, 3, 3, 4, 4]


WORDS = st.sampled_from(["2", "4", "0", "-1", "nan", "inf", "x", ""])


@given(WORDS, WORDS, WORDS, WORDS)
def test_garbled_markers_give_a_sound_flight_or_none(cue, targets, seconds, other):
    launch = f"cursor/launch ball=1 targets={targets} seconds={seconds}"
    texts = (f"cue/{cue}", launch, f"control/height={other}", f"result/{other}")
    flights = flights_in([Marker(float(at), text) for at, text in enumerate(texts)])
    assert len(flights) == ({cue, targets, seconds} <= {"2", "4"} and cue <= targets)


def test_the_laplacian_prefers_the_wider_ring_in_any_spelling():
    names = ("f3", "FC3", "C5", "C3", "C1", "CZ", "CP3", "Oz")
    assert laplacian("C3", names) == ("C3", "f3", "CP3", "C5", "CZ")


def test_a_cap_without_c3_uses_c4_and_one_without_a_hand_area_is_refused():
    assert uncalibrated_model(SignalInfo(("FC3", "C4"), 250.0)).channels == ("C4",)
    with pytest.raises(DataError, match=r"motor cortex.*Fz, Cz, Pz"):
        uncalibrated_model(SignalInfo(("Fz", "Cz", "Pz"), 250.0))
