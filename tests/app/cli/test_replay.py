import json
import time
from contextlib import closing

import numpy as np
import pylsl
import pytest

from hardware.sources.lsl import LslSource
from processing.markers import Marker
from tests.hardware.amplifier import await_line, evoke_process, unique_name
from tests.hardware.made_up import joined, recording, save

MARKERS = [Marker(50.0, "select/start"), Marker(70.25, "ssvep/13", 5.0), Marker(109.99, "é\t1")]
MADE = recording(60, MARKERS)


def test_a_fast_replay_loses_nothing_and_only_evoke_sees_the_durations(tmp_path):
    name, path = unique_name(), save(tmp_path / "a.xdf", MADE)
    with evoke_process("replay", path, path, "--name", name, "--speed", 1000, "--json") as replay:
        await_line(replay, "will play")
        plain = pylsl.StreamInlet(pylsl.resolve_byprop("name", f"{name}-markers", timeout=20)[0])
        assert plain.info(20).channel_count() == 1
        plain.open_stream(20)
        with closing(LslSource(name)) as source:
            assert source.open().channels == MADE.info.channels
            # Left to pile up, so that one read must take far more than one pull gives.
            out, _ = replay.communicate(timeout=40)
            samples_uv, times_s, markers = joined([source.read(0)])
    assert json.loads(out)["finished"]
    assert np.array_equal(samples_uv, np.tile(MADE.samples_uv, 2))
    assert np.allclose(times_s - times_s[0], np.r_[0:6000, 6100:12100] / 100, atol=1e-6)
    assert [marker.shifted(50 - times_s[0]) for marker in markers] == [
        Marker(pytest.approx(each.time_s + later_s), each.text, each.duration_s)
        for later_s in (0, 61)
        for each in MARKERS
    ]
    assert plain.pull_chunk()[0] == [[marker.text] for marker in MARKERS] * 2


def test_a_replay_with_no_consumer_plays_nothing(tmp_path):
    path = save(tmp_path / "a.xdf", MADE)
    with evoke_process("replay", path, "--name", unique_name(), "--json") as replay:
        await_line(replay, "will play")
        time.sleep(0.2)
        replay.terminate()
        out, _ = replay.communicate(timeout=30)
    assert json.loads(out)["samples"] == 0
