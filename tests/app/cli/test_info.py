from processing.markers import Marker
from tests.hardware.made_up import recording, save


def test_info_counts_what_a_real_file_holds(evoke, data):
    found = evoke("info", data / "formats" / "edf_plus.edf", "--json").json
    assert (len(found["channels"]), found["auxiliary"]) == (138, ["Status"])
    assert (found["sampling_rate"], found["samples"], found["warnings"]) == (512, 3072, [])
    assert sum(found["markers"].values()) == 5


def test_info_renames_markers_and_prints_no_control_codes(evoke, tmp_path):
    markers = [Marker(51, "1"), Marker(52, "1"), Marker(53, "\x1b[2J")]
    path = save(tmp_path / "a.xdf", recording(markers=markers))
    ran = evoke("info", path, "--marker", "1=stimulus/target")
    assert "5.0 s at 100 Hz" in ran.out
    assert "2  stimulus/target" in ran.out
    assert "\x1b" not in ran.out


def test_info_on_a_missing_file_says_so_in_one_line(evoke, tmp_path):
    ran = evoke("info", tmp_path / "none.xdf", "--json")
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
