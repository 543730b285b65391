import numpy as np

from hardware.formats.reading import read_recording

HANDS = ("--marker", "T1=imagery/left", "--marker", "T2=imagery/right")


def test_physionet_runs_calibrate_and_decode_as_they_are(evoke, data, tmp_path):
    *train, test = (data / "imagery-physionet" / f"S007R{run:02}.edf" for run in (4, 8, 12))
    model = tmp_path / "s7.model"
    made = evoke("calibrate", *train, *HANDS, "--window", 2, "-o", model, "--json").json
    assert (made["classes"], made["trials"]) == (["left", "right"], 30)
    assert made["better_than_chance"]
    windows = evoke("decode", test, "--model", model, "--window", 2, "--json").json["windows"]
    times_s, names = np.array([own["time"] for own in windows]), {"T1": "left", "T2": "right"}
    right = [
        windows[np.abs(times_s - cue.time_s - 2.5).argmin()]["label"] == names[cue.text]
        for cue in read_recording(test).markers
        if cue.text in names
    ]
    assert sum(right) >= 13


def test_four_unnamed_channels_are_decoded_with_a_warning(evoke, data):
    found = evoke("evaluate", data / "formats" / "graz_imagery.gdf", "--json").json
    assert found["better_than_chance"]
    assert "motor cortex" in found["warnings"][0]
