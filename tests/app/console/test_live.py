import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from app.console.live import LiveSignal, SignalWindow
from app.console.panels.spectrum import spectrum_db
from app.console.panels.traces import peaks
from processing.markers import Marker
from processing.recording import Recording, SignalInfo


@given(st.lists(st.integers(0, 130), max_size=20))
def test_the_window_always_holds_the_newest_samples(sizes):
    window, given_so_far = SignalWindow(1, 50), 0
    for size in sizes:
        times_s = np.arange(given_so_far, given_so_far + size, dtype=float)
        window.append(times_s[None], times_s)
        given_so_far += size
        newest = list(range(given_so_far))[-50:]
        assert window.times_s.tolist() == window.samples_uv[0].tolist() == newest


def test_a_response_to_targets_appears_in_their_average_alone():
    times_s = np.arange(60 * 200) / 200
    samples_uv, markers = np.zeros((1, times_s.size)), [Marker(0, "cue/A")]
    for onset_s in range(1, 58):
        markers.append(Marker(onset_s, "flash/A B" if onset_s % 3 == 0 else "flash/C D"))
        samples_uv += (onset_s % 3 == 0) * 8 * np.exp(-(((times_s - onset_s - 0.3) / 0.04) ** 2))
    info = SignalInfo(("Cz",), 200.0)
    live = LiveSignal(info)
    for chunk in Recording(info, samples_uv, times_s, tuple(markers)).chunks(3000):
        live.hear(chunk)
        live.update()
    assert live.averages.counts == {True: 19, False: 38}
    assert 0.28 < live.averages.mean_uv(True).argmax() / 200 < 0.33
    assert live.averages.mean_uv(True).max() > 5 * np.abs(live.averages.mean_uv(False)).max()


def test_drawing_fewer_points_loses_no_spike():
    samples = np.zeros((1, 10_000))
    samples[0, [1234, 8765]] = 90, -70
    drawn, times_s = peaks(samples, np.arange(10_000.0), 300)
    assert drawn.shape[1] == times_s.size < 700
    assert (drawn.max(), drawn.min()) == (90, -70)


def test_the_spectrum_peaks_at_a_rhythm_despite_a_broken_electrode():
    times_s = np.arange(1024) / 256
    samples_uv = np.tile(np.sin(2 * np.pi * 11 * times_s), (3, 1))
    samples_uv[0] = 1e4 * np.sin(2 * np.pi * 50 * times_s)
    frequencies_hz, power_db = spectrum_db(samples_uv, 256)
    assert frequencies_hz[power_db.argmax()] == 11
