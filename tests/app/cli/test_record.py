import json
import signal
import time

import numpy as np
import pytest
import pyxdf

from hardware.clock import now_s
from hardware.formats.reading import read_recording
from tests.hardware.amplifier import amplifier, await_line, evoke_process, unique_name


@pytest.fixture(scope="module")
def stream():
    name = unique_name()
    with amplifier(name, markers=" events"):
        yield name


def test_after_kill_9_the_file_opens_with_all_but_the_last_two_seconds(stream, tmp_path):
    path = tmp_path / "a.xdf"
    with evoke_process("record", "--stream", stream, "-o", path) as recorder:
        await_line(recorder, "Recording")
        began_s = now_s()
        time.sleep(2.7)
        killed_s = now_s()
        recorder.kill()
    read = read_recording(path)
    assert read.times_s[0] < began_s
    assert read.times_s[-1] > killed_s - 2
    assert (np.diff(read.samples_uv[0]) == 1).all()
    assert sum(marker.kind == "é" for marker in read.markers) >= 2
    assert "cut short" in read.warnings[0]
    assert np.array_equal(pyxdf.load_xdf(path)[0][0]["time_series"].T, read.samples_uv)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_request_to_stop_ends_the_file_cleanly(stream, tmp_path, number):
    path = tmp_path / "a.xdf"
    with evoke_process("record", "--stream", stream, "-o", path, "--json") as recorder:
        await_line(recorder, "Recording")
        recorder.send_signal(number)
        out, _ = recorder.communicate(timeout=30)
    read = read_recording(path)
    assert (recorder.returncode, read.warnings) == (0, ())
    assert json.loads(out)["samples"] == read.times_s.size


def test_a_file_that_can_grow_no_more_is_reported_and_stays_valid(stream, tmp_path, monkeypatch):
    resource = pytest.importorskip("resource")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    path = tmp_path / "a.xdf"
    with evoke_process(
        *("record", "--stream", stream, "-o", path),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (36_000, 36_000)),
    ) as recorder:
        await_line(recorder, "keeps trying")
        recorder.terminate()
        _, err = recorder.communicate(timeout=30)
    assert (recorder.returncode, "Traceback" in err) == (2, False)
    [rest] = tmp_path.glob("evoke-*/a-rest.xdf")
    counts = [pyxdf.load_xdf(each)[0][0]["time_series"][:, 0] for each in (path, rest)]
    assert (np.diff(np.concatenate(counts)) == 1).all()


@pytest.mark.parametrize(
    ("name", "cause"), [("old.xdf", "overwritten"), ("a.edf", ".xdf"), ("no/a.xdf", "no folder")]
)
def test_a_bad_destination_is_refused_before_connecting(evoke, tmp_path, name, cause):
    (tmp_path / "old.xdf").write_text("precious")
    ran = evoke("record", "--stream", unique_name(), "-o", tmp_path / name)
    assert (ran.status, cause in ran.err) == (2, True)
    assert (tmp_path / "old.xdf").read_text() == "precious"
