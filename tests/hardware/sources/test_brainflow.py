"""Only the synthetic and playback boards are prepared: the others would open real ports."""

import gc
import sys
import time
from contextlib import closing

import numpy as np
import pytest
from brainflow.board_shim import BoardShim, BrainFlowError
from brainflow.data_filter import DataFilter

from hardware.acquisition import Acquisition
from hardware.boards.layout import layout_of, recorder_of
from hardware.clock import now_s
from hardware.errors import HardwareError
from hardware.formats.reading import read_recording
from hardware.sources import brainflow
from hardware.sources.brainflow import BrainFlowSource, boards
from tests.hardware.made_up import joined


def board_file(path, counts, rate_hz=250.0, columns=24):
    """Laid out as a Cyton's. The first EEG row is the sample's number; stamps come in bursts."""
    rows = np.zeros((columns, len(counts)))
    rows[0], rows[1] = counts % 256, counts
    rows[2:9] = np.random.default_rng(0).normal(0, 20, (7, len(counts)))
    rows[-2] = 1.6e9 + (counts // 10 * 10 + 9) / rate_hz
    DataFilter.write_file(rows, str(path), "w")
    return rows


def poll(acquisition, until):
    deadline_s = time.monotonic() + 30
    while not until():
        assert time.monotonic() < deadline_s, acquisition.status
        acquisition.poll(0.02)


def test_the_synthetic_board_gives_named_microvolts_on_evokes_clock():
    chunks, began_s = [], now_s()
    with Acquisition(BrainFlowSource("Synthetic")) as acquisition:
        acquisition.subscribe(chunks.append)
        poll(acquisition, lambda: acquisition.status.samples > 200)
    samples_uv, times_s, _ = joined(chunks)
    assert acquisition.info.eeg_channels[:5] == ("Fz", "C3", "Cz", "C4", "Pz")
    assert len(acquisition.info.eeg_channels) == 16
    assert acquisition.info.auxiliary[:2] == ("Accel1", "Accel2")
    assert acquisition.source.warnings == ()
    # synthetic_board.cpp gives its first channel an offset and an RMS of 10 µV.
    assert samples_uv[0].std() == pytest.approx(10, rel=0.2)
    assert began_s - 0.2 < times_s[0] < times_s[-1] < now_s() + 0.2
    assert np.median(np.diff(times_s)) == pytest.approx(1 / 250, rel=0.1)


def test_a_played_file_is_recorded_whole_with_the_time_of_its_lost_packets(evoke, tmp_path):
    counts = np.r_[0:203, 205:250, 270:400]
    rows = board_file(tmp_path / "é.csv", counts)
    names = "Fz,Cz,Pz,Oz,P3,P4,PO7,PO8"
    found = evoke(
        *("record", "--board", "playback", "--port", tmp_path / "é.csv", "--json"),
        *("--channels", names, "--scale", 2, "-o", tmp_path / "a.xdf"),
    ).json
    read = read_recording(tmp_path / "a.xdf")
    assert found["channels"] == names.split(",")
    assert found["warnings"] == ["The file seems to come from OpenBCI Cyton."]
    assert np.allclose(read.samples_uv[:8], 2 * rows[1:9], atol=1e-4)
    assert np.allclose(np.diff(read.times_s)[100:] * 250, np.diff(counts)[100:], rtol=0.25)
    assert [(each.text, round(each.duration_s, 2)) for each in read.markers] == [
        ("signal/gap", 0.08)
    ]


@pytest.mark.parametrize(("rate_hz", "key"), [(125, "cyton-daisy"), (250, "synthetic")])
def test_boards_with_the_same_columns_are_told_apart_by_their_rate(tmp_path, rate_hz, key):
    board_file(tmp_path / "a.csv", np.arange(300), rate_hz, columns=32)
    board, samples = recorder_of(tmp_path / "a.csv")
    assert (board.key, samples) == (key, 300)


def test_a_silent_board_is_connected_again_however_many_tries_it_takes(monkeypatch):
    monkeypatch.setattr(brainflow, "RECONNECT_AFTER_S", 0.3)
    prepare, shims, chunks = BoardShim.prepare_session, [], []

    def out_of_range_once(shim):
        shims.append(shim)
        if len(shims) == 2:
            raise BrainFlowError("out of range", 7)
        prepare(shim)

    monkeypatch.setattr(BoardShim, "prepare_session", out_of_range_once)
    with Acquisition(BrainFlowSource("synthetic")) as acquisition:
        acquisition.subscribe(chunks.append)
        poll(acquisition, lambda: acquisition.status.samples > 150)
        shims[0].stop_stream()
        poll(acquisition, lambda: acquisition.status.source_problem)
        assert "on, charged and near" in acquisition.status.source_problem
        failed_s = now_s()
        poll(acquisition, lambda: acquisition.status.latest_s > failed_s)
        assert acquisition.status.source_problem is None
    assert max(marker.duration_s for marker in joined(chunks)[2]) > 0.5
    assert not shims[0].is_prepared()


def test_a_second_connection_is_refused_without_harm_and_works_after_the_first():
    with closing(BrainFlowSource("synthetic")) as first:
        first.open()
        with pytest.raises(HardwareError, match="already connected"):
            BrainFlowSource("synthetic").open()
        gc.collect()
        first.read(0)  # It raises if the session has been released.
    with closing(BrainFlowSource("synthetic")) as second:
        assert second.open().rate_hz == 250


@pytest.mark.parametrize("fault", [BrainFlowError("no thread", 10), KeyboardInterrupt()])
def test_a_board_that_fails_to_start_is_released(monkeypatch, fault):
    shims = []

    def fail(shim, _):
        shims.append(shim)
        raise fault

    monkeypatch.setattr(BoardShim, "start_stream", fail)
    with pytest.raises((HardwareError, KeyboardInterrupt)):
        BrainFlowSource("synthetic").open()
    assert not shims[0].is_prepared()


def test_brainflow_describes_every_board_on_offer():
    for board in boards()[:-1]:
        layout = layout_of(board)
        assert len(layout.montage.info.eeg_channels) >= 4
        assert not {layout.stamp_row, layout.counter_row} & set(layout.rows)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--board", "nonesuch"], "cyton, cyton-daisy"),
        (["--board", "playback"], "Choose the file"),
        (["--board", "playback", "--port", "absent.csv"], "cannot read"),
        (["--board", "playback", "--port", __file__], "not a file as BrainFlow writes"),
        (["--board", "synthetic", "--channels", "Cz"], "16 EEG channels"),
        (["--board", "synthetic", "--uid", "1"], "--uid only with --stream"),
    ],
)
def test_a_bad_choice_is_explained_and_leaves_no_file(evoke, tmp_path, words, cause):
    ran = evoke("record", *words, "-o", tmp_path / "a.xdf")
    assert (ran.status, cause in ran.err) == (2, True)
    assert not (tmp_path / "a.xdf").exists()


def test_without_brainflow_boards_are_listed_and_say_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "brainflow", None)
    assert "unicorn" in [board.key for board in boards()]
    with pytest.raises(HardwareError, match="pip install brainflow"):
        BrainFlowSource("synthetic").open()
