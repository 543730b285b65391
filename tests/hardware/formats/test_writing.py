import csv
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import mne
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hardware.errors import HardwareError
from hardware.formats.reading import describe, read_recording
from hardware.formats.spreadsheet import inert, original
from hardware.formats.writing import EXPORTS, export_bids, export_warnings, write_recording
from processing.markers import Marker
from processing.recording import SignalInfo
from tests.hardware.made_up import recording

INFO = SignalInfo(("Cz", "=1+1", "Électrode, à gauche", "light"), 256.0, ("light",))
TEXTS = ("select/start", "flash/A , ; : | \\ é", "=1+1", "'=2", '"日本" 100% &#65;', "0")
MARKERS = [Marker(51 + at // 2, text, at % 2 / 2) for at, text in enumerate(TEXTS)]
MADE = recording(1283 / 256, MARKERS, INFO)


def assert_kept(made, path):
    read, start_s, period_s = read_recording(path), made.times_s[0], 1 / made.info.rate_hz
    assert (read.info.channels, read.info.auxiliary) == (made.info.channels, made.info.auxiliary)
    assert read.info.rate_hz == pytest.approx(made.info.rate_hz)
    precision_uv = 2e-5 * np.ptp(made.samples_uv) if path.suffix == ".edf" else 0
    np.testing.assert_allclose(read.samples_uv, made.samples_uv, 1e-6, precision_uv)
    np.testing.assert_allclose(read.times_s, made.times_s - start_s, atol=1e-4)
    assert [marker.text for marker in read.markers] == [marker.text for marker in made.markers]
    for back, marker in zip(read.markers, made.markers, strict=True):
        assert back.time_s == pytest.approx(marker.time_s - start_s, abs=period_s)
        assert back.duration_s == pytest.approx(marker.duration_s, abs=period_s)


@pytest.mark.parametrize("suffix", EXPORTS)
def test_a_round_trip_keeps_samples_names_markers_and_gaps(tmp_path, suffix):
    late_s = 2.5 * (np.arange(1283) >= 900)
    markers = (
        *MARKERS,
        Marker(53.25, ""),
        Marker(50 + 899 / 256, "signal/gap", 1.0),
        Marker(57.0, "after"),
    )
    made = replace(MADE, times_s=MADE.times_s + late_s, markers=markers)
    path = write_recording(made, tmp_path / "new" / f"é b.1{suffix}")
    assert_kept(made, path)
    assert describe(path).duration_s == pytest.approx(made.duration_s)
    if os.name == "posix":
        assert {each.stat().st_mode & 0o777 for each in path.parent.iterdir()} == {0o600}


@pytest.mark.parametrize("suffix", EXPORTS)
@settings(max_examples=15)
@given(st.integers(2, 1500), st.sampled_from([100, 128, 160, 240, 250, 256, 300, 512.5, 1000]))
def test_any_length_and_rate_come_back(tmp_path_factory, suffix, count, rate_hz):
    made = recording(count / rate_hz, [Marker(50, "go")], SignalInfo(("Cz", "Pz"), rate_hz))
    assert_kept(made, write_recording(made, tmp_path_factory.mktemp("out") / f"a{suffix}"))


@pytest.mark.parametrize("suffix", [".fif", ".edf", ".vhdr"])
def test_mne_finds_volts_and_the_markers(tmp_path, suffix):
    made = recording(2.5, [Marker(51, "cue/A", 0.5)])
    raw = mne.io.read_raw(write_recording(made, tmp_path / f"a{suffix}"), verbose="error")
    assert np.allclose(raw.get_data() * 1e6, made.samples_uv, atol=0.01)
    (note,) = raw.annotations
    assert (note["onset"], note["duration"], note["description"][-5:]) == (1, 0.5, "cue/A")


@pytest.mark.parametrize("suffix", EXPORTS)
def test_flat_tiny_and_missing_channels_are_exported_or_warned_of(tmp_path, suffix):
    made = recording(2)
    made.samples_uv[:] *= np.array([[0], [1e-3], [np.nan]], np.float32)
    read = read_recording(path := write_recording(made, tmp_path / f"a{suffix}"))
    assert np.allclose(read.samples_uv[:2], made.samples_uv[:2], atol=1e-5)
    assert np.isnan(read.samples_uv[2]).all() != bool(export_warnings(made, path))


@pytest.mark.parametrize(
    ("there", "asked"), [("a.fif", "a.fif"), ("a.eeg", "a.vhdr"), ("a.vmrk", "a.vhdr")]
)
def test_no_file_is_overwritten_and_nothing_is_left_behind(tmp_path, there, asked):
    (tmp_path / there).write_text("precious")
    with pytest.raises(HardwareError, match="already exists"):
        write_recording(MADE, tmp_path / asked)
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {there: "precious"}


def test_a_full_disk_leaves_no_half_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(HardwareError, match="No space"):
        write_recording(MADE, tmp_path / "a.vhdr")
    assert not list(tmp_path.iterdir())


def cells_of(path, separator):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [cell for row in csv.reader(file, delimiter=separator) for cell in row]


def test_no_cell_of_a_csv_is_a_formula(tmp_path):
    cells = cells_of(write_recording(MADE, tmp_path / "a.csv"), ",")
    assert "'=1+1 (uV)" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "@"))]


@given(st.text("'=+-@ \t\na1"))
def test_inert_text_starts_no_formula_and_can_be_undone(text):
    assert not inert(text).lstrip().startswith(tuple("=+-@"))
    assert original(inert(text)) == text


@given(st.lists(st.text(min_size=1), min_size=1, max_size=3))
def test_any_marker_text_comes_back_from_csv(tmp_path_factory, texts):
    made = recording(0.2, [Marker(50.1, text) for text in texts])
    assert_kept(made, write_recording(made, tmp_path_factory.mktemp("out") / "a.csv"))


@pytest.fixture(scope="module")
def bids(tmp_path_factory):
    pytest.importorskip("mne_bids")
    root = tmp_path_factory.mktemp("export") / "set"
    export_bids([MADE, recording()], root, "../P-01")
    return export_bids([recording()], root, "<b>2")


def test_bids_holds_each_subject_and_run_with_inert_tables(bids):
    assert [each.name for each in bids.parent.iterdir()] == ["set"]
    assert {"sub-P01", "sub-b2"} <= set(cells_of(bids / "participants.tsv", "\t"))
    assert_kept(MADE, bids / "sub-P01" / "eeg" / "sub-P01_task-speller_run-01_eeg.vhdr")
    cells = [cell for table in bids.rglob("*.tsv") for cell in cells_of(table, "\t")]
    assert cells.count("'=1+1") == 2
    assert not [cell for cell in cells if cell.startswith("=")]
    if os.name == "posix":
        assert not [each for each in bids.rglob("*") if each.stat().st_mode & 0o077]


def test_bids_refuses_a_subject_that_is_there_and_a_folder_of_other_files(bids):
    with pytest.raises(HardwareError, match="already exists"):
        export_bids([MADE], bids, "P01")
    with pytest.raises(HardwareError, match="not a BIDS"):
        export_bids([MADE], bids / "sub-P01", "3")


def test_bids_without_its_extra_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "mne_bids", None)
    with pytest.raises(HardwareError, match=r"pip install .*\[bids\]"):
        export_bids([MADE], tmp_path, "1")


def test_bids_passes_the_validator(bids, tmp_path):
    validator = pytest.importorskip("bids_validator_deno")
    deno = shutil.which("deno", path=Path(sys.executable).parent) or shutil.which("deno")
    (script,) = Path(validator.__file__).parent.glob("*.js")
    allowed = ["--allow-read", "--allow-env", "--allow-sys", "--deny-net", "--cached-only"]
    ran = subprocess.run(
        [deno, "run", *allowed, script, bids, "--json"],
        env={**os.environ, "DENO_NO_UPDATE_CHECK": "1", "DENO_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert ran.stdout, ran.stderr
    report = json.loads(ran.stdout)
    assert [each for each in report["issues"]["issues"] if each["severity"] == "error"] == []
    assert sorted(report["summary"]["subjects"]) == ["P01", "b2"]
