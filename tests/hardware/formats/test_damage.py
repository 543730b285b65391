"""What each kind of damage must leave of a recording."""

import gc
import struct
import tempfile
from dataclasses import replace

import numpy as np
import pytest

from hardware.errors import HardwareError
from hardware.formats.reading import describe, read_recording
from hardware.formats.writing import EXPORTS, write_recording
from hardware.formats.xdf_chunks import BOUNDARY
from tests.hardware.specimens import MADE, specimen


def changed(folder, name, old, new):
    path = specimen(folder, name)
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new, 1))
    return path


def stamp_of(sample):
    return struct.pack("<Bd", 8, MADE.times_s[sample]) + MADE.samples_uv[0, sample].tobytes()


@pytest.mark.parametrize(
    ("name", "suffix"),
    [
        ("graz.gdf", ".gdf"),
        ("own.fif.gz", ".gz"),
        ("own.vhdr", ".eeg"),
        ("inside.set", ".set"),
        ("packed.set", ".set"),
        ("apart.set", ".fdt"),
    ],
)
def test_a_cut_file_gives_its_beginning_and_leaves_no_copy(tmp_path, monkeypatch, name, suffix):
    cut = (path := specimen(tmp_path, name)).with_suffix(suffix)
    cut.write_bytes(cut.read_bytes()[: int(cut.stat().st_size * 0.75) | 1])
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    read = read_recording(path)
    assert 100 <= read.times_s.size < 300
    assert np.allclose(read.samples_uv, MADE.samples_uv[:, : read.times_s.size], atol=1e-3)
    assert "cut short" in read.warnings[0]
    if list(tmp_path.glob("evoke-*")):
        gc.collect()
    assert not list(tmp_path.glob("evoke-*"))


def test_a_cut_file_of_one_channel_after_another_keeps_them_apart(tmp_path):
    path = changed(tmp_path, "own.vhdr", b"=MULTIPLEXED", b"=VECTORIZED\nDataPoints=300")
    path.with_suffix(".eeg").write_bytes(MADE.samples_uv.tobytes()[:-400])
    assert np.allclose(read_recording(path).samples_uv, MADE.samples_uv[:, :200])


@pytest.mark.parametrize(("size", "following"), [(-16, 0), (1200, 36), (9999, 36)])
def test_fif_tags_that_go_round_in_a_circle_end_the_recording(tmp_path, size, following):
    content = (path := specimen(tmp_path, "own.fif")).read_bytes()
    at = content.rindex(struct.pack(">iii", 300, 4, 1200)) + 8
    path.write_bytes(content[:at] + struct.pack(">ii", size, following) + content[at + 8 :])
    assert np.allclose(read_recording(path).samples_uv, MADE.samples_uv[:, :200])


@pytest.mark.parametrize("sample", [0, 120, 299])
@pytest.mark.parametrize("stamp_s", [1e300, 1e9, -500.0, 2.0])
def test_a_wild_stamp_is_timed_by_its_neighbours(tmp_path, sample, stamp_s):
    wild = struct.pack("<Bd", 8, stamp_s) + stamp_of(sample)[9:]
    path = changed(tmp_path, "own.xdf", stamp_of(sample), wild)
    assert np.allclose(read_recording(path).times_s, MADE.times_s)
    assert describe(path).duration_s == pytest.approx(3)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"<evoke>", b"<evo<e>"),
        (b'{"format"', b'["format"'),
        (b'"rate_hz": 100.0', b'"rate_hz": "100"'),
        (b'["Fz", "Cz", "Pz"]', b'["Fz", "Cz"]      '),
        (b"<name>Evoke-durations", b"<n<me>Evoke-durations"),
    ],
)
def test_a_damaged_xdf_header_costs_neither_samples_nor_markers(tmp_path, old, new):
    read = read_recording(changed(tmp_path, "own.xdf", old, new))
    assert (read.info.channels, read.info.rate_hz) == (MADE.info.channels, 100)
    assert np.array_equal(read.samples_uv, MADE.samples_uv)
    assert read.markers == tuple(replace(marker, duration_s=0) for marker in MADE.markers)
    assert "damaged" in read.warnings[0]


def test_a_boundary_chunk_that_claims_to_be_long_swallows_nothing(tmp_path):
    path = changed(tmp_path, "own.xdf", b"\x12\5\0" + BOUNDARY, b"\xff\5\0" + BOUNDARY)
    assert np.array_equal(read_recording(path).samples_uv, MADE.samples_uv)


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"Type 1 0 1 0", b"Type 1 0 9 0"), (b"Enter }", b"Enter  "), (b"= 1 2", b"= 1 x")],
)
def test_bci2000_s_samples_outlive_damage_to_its_states_and_matrix(tmp_path, old, new):
    read = read_recording(changed(tmp_path, "speller.dat", old, new))
    assert np.array_equal(read.samples_uv, MADE.samples_uv)
    assert (read.markers, "markers are damaged" in read.warnings[0]) == ((), True)


def test_an_unclosed_quotation_mark_is_named_and_swallows_no_rows(tmp_path):
    with pytest.raises(HardwareError, match=r"Line 24 .* quotation mark"):
        read_recording(changed(tmp_path, "units.tsv", b"\t1\n", b'\t"go\n'))
    (tmp_path / "units.tsv").unlink()
    read = read_recording(changed(tmp_path, "units.tsv", b"\t1\n", b'\t"go\non"\n'))
    assert (read.times_s.size, read.markers[0].text) == (60, "go\non")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", EXPORTS)
def test_a_signalling_nan_is_exported_quietly(tmp_path, suffix):
    made = replace(MADE, samples_uv=MADE.samples_uv.copy())
    made.samples_uv.view(np.uint32)[0, 5] = 0x7F800001
    assert describe(write_recording(made, tmp_path / f"a{suffix}")).samples == 300
