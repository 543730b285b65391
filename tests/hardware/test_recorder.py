import errno
import os
import tempfile
import threading
import time
import tracemalloc

import numpy as np
import pytest
import pyxdf

from hardware.errors import HardwareError
from hardware.formats.reading import read_recording
from hardware.recorder import Recorder
from processing.markers import Marker
from tests.hardware.made_up import INFO, recording, save

MADE = recording(6, [Marker(50.5 + at, f"cue/{at}") for at in range(6)])
SECONDS = list(MADE.chunks(100))


def wait_until(condition):
    deadline_s = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline_s
        time.sleep(0.005)


@pytest.fixture
def disk(tmp_path, monkeypatch):
    """While `full`, the file at `path` takes half of a write and refuses the rest."""

    class Disk:
        path = tmp_path / "a.xdf"
        full = False

    def write(descriptor, data, real=os.write):
        if Disk.full and os.path.samestat(os.fstat(descriptor), Disk.path.stat()):
            real(descriptor, data[: len(data) // 2])
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(descriptor, data)

    monkeypatch.setattr(os, "write", write)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return Disk


def filled_after_one_second(disk, **options):
    recorder = Recorder(disk.path, INFO, {}, flush_every_s=0.01, **options)
    empty_bytes = disk.path.stat().st_size
    recorder.write(SECONDS[0])
    wait_until(lambda: disk.path.stat().st_size > empty_bytes)
    disk.full = True
    recorder.write(SECONDS[1])
    wait_until(lambda: recorder.problem)
    return recorder


def test_a_recording_is_never_overwritten(tmp_path):
    (tmp_path / "a.xdf").write_text("precious")
    with pytest.raises(HardwareError, match="never overwritten"):
        Recorder(tmp_path / "a.xdf", INFO, {})
    assert (tmp_path / "a.xdf").read_text() == "precious"


@pytest.mark.skipif(os.name != "posix", reason="file modes are POSIX's")
@pytest.mark.skipif(os.name != "posix", reason="POSIX permissions")
def test_only_the_owner_may_read_a_recording(tmp_path):
    assert save(tmp_path / "a.xdf", MADE).stat().st_mode & 0o777 == 0o600


def test_a_disk_that_is_full_from_the_start_leaves_no_file(disk):
    disk.full = True
    with pytest.raises(HardwareError, match="No space left"):
        Recorder(disk.path, INFO, {})
    assert not disk.path.exists()


def test_a_hanging_disk_does_not_hold_up_the_signal(tmp_path, monkeypatch):
    recorder = Recorder(tmp_path / "a.xdf", INFO, {}, flush_every_s=0.01)
    syncing, released, waits = threading.Event(), threading.Event(), []
    monkeypatch.setattr(os, "fsync", lambda _: (syncing.set(), waits.append(released.wait(10))))
    recorder.write(SECONDS[0])
    assert syncing.wait(20)
    recorder.write(SECONDS[1])
    released.set()
    recorder.close()
    assert all(waits)
    assert read_recording(recorder.path).times_s.size == 200


def test_nothing_is_lost_if_space_is_freed_in_time(disk):
    recorder = filled_after_one_second(disk)
    assert "No space left" in recorder.problem
    for chunk in SECONDS[2:]:
        recorder.write(chunk)
    disk.full = False
    wait_until(lambda: recorder.problem is None)
    recorder.close()
    read = read_recording(disk.path)
    assert np.array_equal(read.samples_uv, MADE.samples_uv)
    assert (read.markers, read.warnings) == (MADE.markers, ())


def test_a_disk_that_stays_full_keeps_a_valid_file_and_the_rest_goes_elsewhere(disk, tmp_path):
    recorder = filled_after_one_second(disk)
    recorder.close()
    assert np.array_equal(pyxdf.load_xdf(disk.path)[0][0]["time_series"].T, SECONDS[0].samples_uv)
    [rest] = tmp_path.glob("evoke-*/a-rest.xdf")
    assert str(rest) in recorder.problem
    assert np.array_equal(read_recording(rest).samples_uv, SECONDS[1].samples_uv)


def test_what_does_not_fit_in_memory_is_marked_as_a_gap_and_its_markers_kept(disk):
    recorder = filled_after_one_second(disk, max_held_bytes=3000)
    for chunk in SECONDS[2:5]:
        recorder.write(chunk)
    disk.full = False
    wait_until(lambda: "No space" not in recorder.problem)
    recorder.write(SECONDS[5])
    recorder.close()
    read = read_recording(disk.path)
    assert np.array_equal(read.times_s, np.delete(MADE.times_s, slice(300, 500)))
    assert set(read.markers) > set(MADE.markers)
    [gap] = set(read.markers) - set(MADE.markers)
    assert (gap.text, gap.time_s, gap.duration_s) == ("signal/gap", 53, pytest.approx(2))
    assert "2.0 s" in recorder.problem


def test_a_backlog_is_written_whole_without_being_held_many_times_over(tmp_path):
    made = recording(6000, MADE.markers)
    recorder = Recorder(tmp_path / "a.xdf", INFO, {}, flush_every_s=3600)
    for chunk in made.chunks(5000):
        recorder.write(chunk)
    tracemalloc.start()
    recorder.close()
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    read = read_recording(recorder.path)
    assert np.array_equal(read.samples_uv, made.samples_uv)
    assert read.markers == made.markers
    assert peak_bytes < 1.6 * recorder.path.stat().st_size
