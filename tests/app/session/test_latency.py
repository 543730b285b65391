import numpy as np
import pytest

from app.session.demo import run_until
from app.session.latency import measure, verdict
from hardware.formats.reading import read_recording
from processing.latency import Latency
from tests.app.session.virtual import connect, settle, wait


def start(visit, channel="Photodiode", **subject):
    visit.settings = visit.settings.changed("timing.latency_ms", 30)
    connect(visit, **subject)
    found = []
    measure(visit, channel, np.random.default_rng(0), found.append)
    return found


@pytest.mark.parametrize("delay_ms", [0, 14, 85])
def test_a_known_delay_replaces_the_one_set_before(visit, delay_ms):
    found = start(visit, photodiode_delay_s=delay_ms / 1000)
    settle(visit)
    assert visit.settings.timing.latency_ms == pytest.approx(delay_ms, abs=0.5)
    assert f"Steady: light comes {delay_ms} ms" in verdict(found[0]).text
    recording = read_recording(visit.run.path)
    onsets_s = [marker.time_s for marker in recording.markers if marker.kind == "patch"]
    assert recording.about["task"] == "latency"
    assert 18 < recording.duration_s < 23
    assert np.diff(onsets_s).min() > 0.5


def test_a_pause_stops_the_flashes_and_loses_none(visit):
    found = start(visit, photodiode_delay_s=0.014)
    wait(visit, 5)
    visit.pause()
    wait(visit, 1)
    before = visit.run.task.protocol.state
    wait(visit, 3)
    assert visit.run.task.protocol.state == before
    visit.resume()
    settle(visit)
    assert found[0].flashes == 26
    assert visit.settings.timing.latency_ms == pytest.approx(14, abs=0.5)


def test_a_channel_without_light_says_so_and_changes_nothing(visit):
    found = start(visit, "Oz")
    run_until(visit, lambda: not visit.busy, 60)
    assert "No light was seen" in visit.notice.text
    assert not found
    assert visit.settings.timing.latency_ms == 30


@pytest.mark.parametrize(
    ("delays_ms", "level", "words"),
    [([10, 10, 27], "warning", "Unsteady"), ([-20, -20], "problem", "20 ms before")],
)
def test_jitter_and_early_light_are_not_called_good(delays_ms, level, words):
    notice = verdict(Latency(np.array(delays_ms) / 1000, np.empty(0), len(delays_ms)))
    assert notice.level == level
    assert words in notice.text
