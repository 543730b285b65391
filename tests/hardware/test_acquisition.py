import subprocess
import sys
import threading

import numpy as np
import pytest

from hardware.acquisition import Acquisition
from hardware.clock import VirtualClock
from hardware.errors import HardwareError
from hardware.formats.reading import read_recording
from hardware.history import History
from hardware.sources.replay import ReplaySource
from hardware.sources.source import Source
from processing.markers import Marker
from processing.recording import Chunk
from tests.hardware.made_up import INFO, joined, recording

MADE = recording(6, [Marker(50.5 + at, f"cue/{at}") for at in range(6)])
SECONDS = list(MADE.chunks(100))


class Scripted(Source):
    """Gives, or raises, one item at each read."""

    def __init__(self, *items):
        self.items, self.seen, self.closed = list(items), [], False

    def open(self):
        return INFO

    def read(self, timeout_s):
        item = self.items.pop(0) if self.items else Chunk.of_markers(3)
        if isinstance(item, Exception):
            raise item
        return item

    def see(self, markers):
        self.seen += markers

    def close(self):
        self.closed = True


def poll(acquisition, turns):
    for _ in range(turns):
        acquisition.poll()


@pytest.mark.parametrize(("since_s", "first"), [(None, 300), (51.25, 125), (0.0, 0)])
def test_the_listener_gets_just_what_the_file_gets(tmp_path, since_s, first):
    heard = []
    with Acquisition(Scripted(*SECONDS)) as acquisition:
        poll(acquisition, 3)
        acquisition.start_recording(tmp_path / "a.xdf", {"task": "copy"}, heard.append, since_s)
        poll(acquisition, 2)
        acquisition.mark([Marker(55.0, "result/A")])
        acquisition.stop_recording()
        poll(acquisition, 1)
    read, (samples_uv, times_s, markers) = read_recording(tmp_path / "a.xdf"), joined(heard)
    assert np.array_equal(times_s, MADE.times_s[first:500])
    assert np.array_equal(read.samples_uv, samples_uv)
    expected = [*MADE.markers[first // 100 : 5], Marker(55.0, "result/A")]
    assert list(read.markers) == markers == expected
    assert acquisition.source.seen == expected[-1:]


def test_a_failing_listener_stops_nothing_and_can_be_unsubscribed(tmp_path):
    calls = []

    def broken(chunk):
        calls.append(chunk)
        raise ZeroDivisionError

    with Acquisition(Scripted(*SECONDS)) as acquisition:
        unsubscribe = acquisition.subscribe(broken)
        acquisition.start_recording(tmp_path / "a.xdf", {}, lambda _: 1 / 0)
        poll(acquisition, 2)
        unsubscribe()
        poll(acquisition, 4)
    assert len(calls) == 2
    assert np.array_equal(read_recording(tmp_path / "a.xdf").samples_uv, MADE.samples_uv)


def test_a_dropout_is_reported_then_marked_and_forgotten():
    clock, heard = VirtualClock(), []
    source = Scripted(SECONDS[0], HardwareError("Unplugged."), SECONDS[4])
    with Acquisition(source, clock) as acquisition:
        acquisition.subscribe(heard.append)
        acquisition.poll()
        clock.advance(0.6)
        assert not acquisition.status.signal_lost
        clock.advance(2.4)
        acquisition.poll()
        status = acquisition.status
        assert (status.signal_lost, status.source_problem) == (True, "Unplugged.")
        acquisition.poll()
    status = acquisition.status
    assert (status.signal_lost, status.source_problem) == (False, None)
    assert (status.samples, status.latest_s) == (200, 54.99)
    assert heard[1].markers[0] == Marker(pytest.approx(51), "signal/gap", pytest.approx(3))


def test_a_gap_that_the_source_has_marked_is_not_marked_again():
    gap, heard = Marker(51.0, "signal/gap", 3.0), []
    with Acquisition(Scripted(SECONDS[0], Chunk.of_markers(3, (gap,)), SECONDS[4])) as acquisition:
        acquisition.subscribe(heard.append)
        poll(acquisition, 3)
    assert [marker for marker in joined(heard)[2] if marker.kind == "signal"] == [gap]


def test_the_source_is_released_when_opening_fails():
    source = Scripted()
    source.open = lambda: 1 / 0
    with pytest.raises(ZeroDivisionError):
        Acquisition(source).open()
    assert source.closed


def test_markers_from_many_threads_all_reach_the_file(tmp_path):
    def mark(thread):
        for number in range(200):
            acquisition.mark([Marker(1.0, f"{thread}/{number}")])

    with Acquisition(ReplaySource([MADE], speed=50)) as acquisition:
        acquisition.start_recording(tmp_path / "a.xdf", {})
        acquisition.start()
        threads = [threading.Thread(target=mark, args=[number]) for number in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        while not acquisition.status.exhausted:
            threading.Event().wait(0.01)
    read = read_recording(tmp_path / "a.xdf")
    assert len(set(read.markers)) == len(read.markers) == 806
    assert np.array_equal(read.samples_uv, MADE.samples_uv)


@pytest.mark.parametrize(("options", "seconds"), [({}, 600), ({"max_bytes": 25_000}, 10)])
def test_history_is_capped_in_time_and_in_bytes(options, seconds):
    history = History(100.0, **options)
    for chunk in recording(700, start_s=0).chunks(100):
        history.add(chunk)
    assert joined(history.since(0))[1][0] == 700 - seconds


def test_without_liblsl_files_work_and_streams_say_why_not(tmp_path):
    script = f"""
import sys
sys.modules["pylsl"] = None
from app.cli.main import main
from hardware.acquisition import Acquisition
from hardware.sources.replay import ReplaySource
from tests.hardware.made_up import recording
with Acquisition(ReplaySource([recording()])) as acquisition:
    acquisition.start_recording({str(tmp_path / "a.xdf")!r}, {{}})
    acquisition.poll()
assert main(["info", {str(tmp_path / "a.xdf")!r}]) == 0
sys.exit(main(["replay", {str(tmp_path / "a.xdf")!r}]))
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert ran.returncode == 2
    assert "liblsl" in ran.stderr
