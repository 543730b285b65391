"""The public samples, against what their publishers say they hold."""

from collections import Counter

import numpy as np
import pytest

from hardware.formats.reading import ReadOptions, describe, read_recording

SAMPLES = {
    "bci2000_speller.dat": (8, 256, 56840, {"select/start": 4, "flash/5 6 7 8 9 ?": 60}),
    "kalunga_s03.gdf": (8, 256, 59040, {f"ssvep/{name}": 8 for name in (13, 17, 21, "rest")}),
    "graz_imagery.gdf": (4, 256, 97419, {"imagery/left": 20, "imagery/right": 20}),
    "edf_plus.edf": (138, 512, 3072, {"start": 1, "type A": 3, "type B": 1}),
    "biosemi.bdf": (72, 2048, 2048, {"128": 1}),
    "test_old_layout_latin1_software_filter.vhdr": (29, 250, 251, {}),
    "labrecorder_gusbamp.xdf": (16, 256, 19072, {}),
    "empty_streams.xdf": (1, 1, 10, {}),
    "openbci_v6.txt": (8, 250, 22490, {}),
    "muse.csv": (4, 256, 30732, {"1": 143, "2": 53}),
    "openvibe.csv": (4, 512, 5312, {}),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_has_its_published_channels_rate_length_and_events(data, name):
    *shape, events = SAMPLES[name]
    found = describe(data / "formats" / name)
    assert [len(found.info.eeg_channels), found.info.rate_hz, found.samples] == shape
    assert events.items() <= Counter(marker.text for marker in found.markers).items()
    assert found.duration_s == pytest.approx(found.samples / found.info.rate_hz, abs=0.15)


def test_bci2000_s_speller_gives_its_cues_and_calibrates(data, evoke, tmp_path):
    path = data / "formats" / "bci2000_speller.dat"
    markers = describe(path).markers
    assert "".join(marker.value for marker in markers if marker.kind == "cue") == "T3OF"
    assert sum(marker.kind == "flash" for marker in markers) == 720
    assert evoke("calibrate", path, "-o", tmp_path / "model", "--json").json["auc"] > 0.7


def test_a_gdf_that_misstates_its_unit_names_the_flag_and_still_calibrates(data, evoke, tmp_path):
    path = data / "formats" / "kalunga_s03.gdf"
    assert "--unit mV" in describe(path).warnings[0]
    assert evoke("calibrate", path, "-o", tmp_path / "model", "--json").json["auc"] > 0.8
    read = read_recording(path, ReadOptions({"33025": "ssvep/10"}, unit="mV"))
    assert 5 < read.samples_uv.std(axis=1).mean() < 10
    starts_s = [marker.time_s for marker in read.markers if marker.text == "32779"]
    trials = [marker for marker in read.markers if marker.kind == "ssvep"]
    assert [trial.time_s for trial in trials] == starts_s
    assert np.allclose([trial.duration_s for trial in trials], 5, atol=0.01)
    assert {trial.value for trial in trials} == {"10", "17", "21", "rest"}


def test_a_gdf_in_microvolts_with_a_micro_sign_needs_no_flag(data):
    read = read_recording(data / "formats" / "graz_imagery.gdf")
    assert (read.warnings, round(float(read.samples_uv.std()))) == ((), 4)
    assert {round(m.duration_s, 1) for m in read.markers if m.kind == "imagery"} == {4}


def test_biosemi_s_status_bits_are_no_part_of_its_trigger(data):
    (trigger,) = describe(data / "formats" / "biosemi.bdf").markers
    assert (trigger.text, trigger.time_s * 2048) == ("128", 589)
