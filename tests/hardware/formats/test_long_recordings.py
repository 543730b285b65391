"""Blocks are made small here, so that a short file has as many as a long one."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from hardware.formats import bci2000, brainvision, matlab, mne_raw, text, text_blocks, xdf_index
from hardware.formats.reading import describe, read_recording
from hardware.formats.writing import write_recording
from hardware.formats.xdf_writing import XdfEncoder
from processing.markers import Marker
from processing.recording import Chunk, SignalInfo
from tests.hardware.made_up import recording
from tests.hardware.specimens import MADE, SPECIMENS, exported, specimen

INFO = SignalInfo(tuple(f"E{row}" for row in range(8)), 1000.0)
WRITERS = {n: w for n, w in SPECIMENS.items() if not n.endswith(("csv", "tsv", "txt"))}
del WRITERS["foreign.xdf"]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    for module in (bci2000, matlab):
        monkeypatch.setattr(module, "_BYTES_AT_ONCE", 2**15)
    for module in (brainvision, mne_raw):
        monkeypatch.setattr(module, "_VALUES_AT_ONCE", 2**15)
    monkeypatch.setattr("mne.io.edf.edf._EDF_CHUNK_BYTES", 2**15, raising=False)
    monkeypatch.setattr(text_blocks, "_CELLS_AT_ONCE", 300)
    monkeypatch.setattr(text, "_ROWS_TIMED_AT_ONCE", 100)


def peak_bytes(work, *given):
    tracemalloc.start()
    try:
        work(*given)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", WRITERS)
def test_describing_takes_no_more_memory_for_a_longer_file(tmp_path, name):
    short, long = (recording(seconds, info=INFO) for seconds in (10, 50))
    WRITERS[name](tmp_path / f"1{name}", short)
    WRITERS[name](tmp_path / f"2{name}", long)
    describe(tmp_path / f"1{name}")
    growth = peak_bytes(describe, tmp_path / f"2{name}") - peak_bytes(
        describe, tmp_path / f"1{name}"
    )
    assert growth < 0.1 * long.samples_uv.nbytes


def test_describing_a_table_keeps_not_even_its_times(tmp_path):
    for rows in (500, 4000):
        (tmp_path / f"{rows}.csv").write_text(
            "time,Cz\n" + "".join(f"{at / 100},{at % 30:300}\n" for at in range(rows))
        )
    describe(tmp_path / "500.csv")
    short, long = (peak_bytes(describe, tmp_path / f"{rows}.csv") for rows in (500, 4000))
    assert long - short < 4 * 3500


@pytest.mark.parametrize("name", ["own.xdf", "speller.dat", "own.vhdr", "packed.set"])
def test_reading_takes_little_more_than_the_samples_and_their_stamps(tmp_path, name):
    made = recording(20, info=replace(INFO, channels=tuple(f"E{row}" for row in range(64))))
    WRITERS[name](tmp_path / name, made)
    assert peak_bytes(read_recording, tmp_path / name) < 1.7 * made.samples_uv.nbytes


def test_a_table_timed_in_stretches_keeps_its_gaps_and_markers(tmp_path):
    late_s = 2.5 * (np.arange(1000) >= 500) + 0.7 * (np.arange(1000) >= 126)
    made = recording(10, [Marker(at + 0.503, str(at)) for at in range(13)], start_s=0)
    made = replace(made, times_s=made.times_s + late_s)
    exported(tmp_path / "a.csv", made)
    read = read_recording(tmp_path / "a.csv")
    assert np.allclose(read.times_s, made.times_s)
    assert np.allclose([m.time_s for m in read.markers], [m.time_s for m in made.markers])
    assert describe(tmp_path / "a.csv").duration_s == pytest.approx(made.duration_s)


def test_states_and_triggers_are_followed_from_block_to_block(tmp_path, monkeypatch):
    paths = [specimen(tmp_path, name) for name in ("speller.dat", "biosemi.bdf")]
    whole = [read_recording(path).markers for path in paths]
    monkeypatch.setattr(bci2000, "_BYTES_AT_ONCE", 14 * 11)
    monkeypatch.setattr(mne_raw, "_VALUES_AT_ONCE", 4 * 11)
    assert [read_recording(path).markers for path in paths] == whole
    assert [len(markers) for markers in whole] == [6, 1]


def test_a_long_xdf_chunk_is_read_in_pieces(tmp_path, monkeypatch):
    monkeypatch.setattr(xdf_index, "_BYTES_AT_ONCE", 500)
    encoder = XdfEncoder(MADE.info, {})
    content = encoder.opening() + encoder.block([Chunk(MADE.samples_uv, MADE.times_s)])
    (tmp_path / "a.xdf").write_bytes(content[:-21])
    assert np.array_equal(read_recording(tmp_path / "a.xdf").samples_uv, MADE.samples_uv[:, :-1])


@pytest.mark.parametrize("suffix", [".fif", ".vhdr"])
def test_an_export_makes_no_copy_of_the_samples(tmp_path, suffix):
    made = recording(60, info=replace(INFO, channels=tuple(f"E{row}" for row in range(32))))
    write_recording(MADE, tmp_path / f"first{suffix}")
    assert peak_bytes(write_recording, made, tmp_path / f"a{suffix}") < made.samples_uv.nbytes / 2
