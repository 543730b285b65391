import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from processing.markers import Marker
from processing.recording import Recording, SignalInfo


@given(st.integers(1, 60), st.lists(st.floats(-1, 6)))
def test_chunks_hold_everything_once_and_no_marker_early(size, marker_times_s):
    markers = tuple(Marker(time_s, "x") for time_s in sorted(marker_times_s))
    samples = np.arange(100.0).reshape(2, 50)
    recording = Recording(SignalInfo(("a", "b"), 10), samples, np.arange(50) / 10, markers)
    chunks = list(recording.chunks(size))
    np.testing.assert_array_equal(np.hstack([chunk.samples_uv for chunk in chunks]), samples)
    assert sum((chunk.markers for chunk in chunks), ()) == markers
    assert all(m.time_s <= chunk.times_s[-1] for chunk in chunks[:-1] for m in chunk.markers)


def test_auxiliary_channels_are_not_eeg():
    info = SignalInfo(("Cz", "battery", "Pz"), 250, auxiliary=("battery",))
    assert (info.eeg_channels, info.eeg_rows) == (("Cz", "Pz"), [0, 2])
