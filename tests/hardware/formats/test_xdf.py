from dataclasses import replace

import numpy as np
import pytest
import pyxdf
from hypothesis import given
from hypothesis import strategies as st

from hardware.errors import HardwareError
from hardware.formats.reading import describe, read_recording
from hardware.formats.xdf_writing import XdfEncoder
from processing.markers import Marker, in_time_order
from processing.recording import SignalInfo
from tests.hardware.made_up import recording, save, xdf_stream

MARKERS = st.builds(Marker, st.floats(49, 56), st.text(), st.just(0.0) | st.floats(0, 9))
MADE = recording(markers=[Marker(50.5 + at, f"cue/{at}", at / 2) for at in range(5)])


def encoded_by_second():
    encoder = XdfEncoder(MADE.info, {})
    return [encoder.opening(), *(encoder.block([chunk]) for chunk in MADE.chunks(100))], encoder


@given(markers=st.lists(MARKERS), text=st.text(min_size=1))
def test_our_file_reads_back_exactly_here_and_in_pyxdf(tmp_path_factory, markers, text):
    info = SignalInfo(("T5", text + "<&>"), 250.5, (text + "<&>",), text)
    made = replace(recording(1, in_time_order(markers), info), about={text: [text, 0.1, None]})
    made.samples_uv[0, 3] = np.nan
    made.times_s[100:] += 0.1
    path = save(tmp_path_factory.mktemp("own") / "a.xdf", made)
    read = read_recording(path)
    assert (read.info, read.markers, read.about) == (info, made.markers, made.about)
    assert read.samples_uv.tobytes() == made.samples_uv.tobytes()
    assert np.array_equal(read.times_s, made.times_s)
    (signal, events, _), _ = pyxdf.load_xdf(path)
    assert np.array_equal(signal["time_series"].T, made.samples_uv, equal_nan=True)
    assert np.array_equal(signal["time_stamps"], made.times_s)
    assert [row[0] for row in events["time_series"]] == [marker.text for marker in made.markers]


@given(share=st.floats(0.25, 1), zeros=st.sampled_from([0, 5000]))
def test_a_file_cut_anywhere_opens_with_what_is_there(tmp_path_factory, share, zeros):
    opening, *blocks = encoded_by_second()[0]
    body = b"".join(blocks)
    path = tmp_path_factory.mktemp("cut") / "a.xdf"
    path.write_bytes(opening + body[: round(share * len(body))] + bytes(zeros))
    read = read_recording(path)
    count = read.times_s.size
    assert count >= share * 500 - 10
    assert np.array_equal(read.samples_uv[:, :-1], MADE.samples_uv[:, : count - 1])
    assert np.array_equal(read.times_s, MADE.times_s[:count])
    assert read.markers[: count // 100] == MADE.markers[: count // 100]
    assert f"{count / 100:.1f} s" in read.warnings[0]


def test_damage_in_the_middle_costs_only_its_block(tmp_path):
    parts, encoder = encoded_by_second()
    parts[3] = b"\xff" * 200 + parts[3][200:]
    (tmp_path / "a.xdf").write_bytes(b"".join(parts) + encoder.ending())
    read = read_recording(tmp_path / "a.xdf")
    assert np.array_equal(read.times_s, np.delete(MADE.times_s, slice(200, 300)))
    assert read.markers == MADE.markers[:2] + MADE.markers[3:]
    assert "damaged" in read.warnings[0]


def test_a_newer_format_is_refused(tmp_path):
    path = save(tmp_path / "a.xdf", MADE)
    path.write_bytes(path.read_bytes().replace(b'"format": 1', b'"format": 2'))
    with pytest.raises(HardwareError, match="newer Evoke"):
        read_recording(path)


def test_a_foreign_file_is_put_on_one_clock_in_microvolts(tmp_path):
    counts = np.arange(6000)
    true_s = 100 + counts / 100
    sent_s = true_s - 70 - counts * 1e-6 + np.random.default_rng(0).normal(0, 5e-4, 6000)
    offsets = [(30 + at, 70 + at * 1e-4 + (0.2 if at == 20 else 0)) for at in range(0, 61, 5)]
    stamps_s = [None if at % 7 == 3 else stamp_s for at, stamp_s in enumerate(sent_s)]
    desc = "<channels><channel><label>T6</label><unit>millivolts</unit></channel></channels>"
    rows = counts[:, None] % 10 / 100
    (tmp_path / "a.XDF").write_bytes(
        b"XDF:"
        + xdf_stream(1, "amp", "EEG", 100, "float32", [], [])
        + xdf_stream(2, "amp", "EEG", 100, "double64", rows, stamps_s, offsets, desc)
        + xdf_stream(3, "a", "Markers", 0, "string", [b"caf\xe9"], [5.0], [(0, 115), (5, 115)])
        + xdf_stream(4, "b", "Markers", 0, "int32", [[769]], [110.0])
        + xdf_stream(5, "mouse", "Position", 0, "int16", [[3, 4]], [111.0])
    )
    read = read_recording(tmp_path / "a.XDF")
    assert (read.info.channels, read.warnings) == (("P8",), ())
    assert np.allclose(read.samples_uv[0], counts % 10 * 10)
    assert np.abs(read.times_s - true_s)[100:].max() < 5e-4
    assert read.markers == (Marker(110.0, "769"), Marker(120.0, "café"))


def test_a_sender_whose_clock_restarts_stays_in_order(tmp_path):
    stamps_s = np.concatenate([500 + np.arange(1000) / 100, 3 + np.arange(1000) / 100])
    offsets = [(500, -400), (505, -400), (3, 117), (8, 117)]
    stream = xdf_stream(1, "amp", "EEG", 100, "int16", [[1]] * 2000, stamps_s, offsets)
    (tmp_path / "a.xdf").write_bytes(b"XDF:" + stream)
    assert np.allclose(
        read_recording(tmp_path / "a.xdf").times_s[[0, 999, 1000]], [100, 109.99, 120]
    )


def test_labrecorders_file_agrees_with_pyxdf(data):
    path = data / "formats" / "labrecorder_gusbamp.xdf"
    read, (signal, *events) = read_recording(path), pyxdf.load_xdf(path)[0]
    assert np.array_equal(read.samples_uv, signal["time_series"].T)
    assert np.abs(read.times_s - signal["time_stamps"]).max() < 0.001
    expected_s = np.sort(np.concatenate([stream["time_stamps"] for stream in events]))
    assert np.abs([marker.time_s for marker in read.markers] - expected_s).max() < 1e-4
    assert read.warnings == ()


def test_empty_streams_are_passed_over(data):
    found = describe(data / "formats" / "empty_streams.xdf")
    assert (len(found.info.eeg_channels), found.samples) == (1, 10)
