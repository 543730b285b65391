import mne
import numpy as np
import pytest

from hardware.errors import HardwareError
from hardware.formats.mne_objects import from_mne, to_mne
from tests.processing.made_up import spelling, without_samples


def test_a_recording_with_a_gap_comes_back_from_mne():
    recording = without_samples(spelling("A"), 0.25, 0.75)
    raw = to_mne(recording)
    assert np.allclose(raw.get_data(units="uV"), recording.samples_uv)
    back = from_mne(raw)
    assert back.info.channels == recording.info.channels
    assert np.allclose(back.samples_uv, recording.samples_uv, atol=1e-4)
    assert np.allclose(back.times_s, recording.times_s)
    assert [own.text for own in back.markers] == [own.text for own in recording.markers]


def test_a_cropped_raw_keeps_its_timing_and_its_bad_channels_are_not_eeg():
    raw = to_mne(spelling("A")).crop(0.5)
    raw.info["bads"] = ["Oz"]
    recording = from_mne(raw)
    assert recording.markers[0].time_s == pytest.approx(0.5)
    assert recording.info.auxiliary == ("Oz",)


def test_anything_but_raw_is_refused():
    with pytest.raises(HardwareError, match="Info"):
        from_mne(mne.create_info(["Cz"], 100))
