"""Outlets in this process that claim or send too much, met by a reader under a cap on memory."""

import json
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import numpy as np
import pylsl
import pytest

from hardware.acquisition import Acquisition
from hardware.formats.limits import MOST_HEADER_BYTES
from hardware.lsl import limits
from hardware.sources.lsl import LslSource
from tests.hardware.amplifier import unique_name

OPEN_UNDER_CAP = """
import json, resource, sys
from hardware.errors import HardwareError
from hardware.sources import lsl
lsl._NAMESAKES_S = 0.0
resource.setrlimit(resource.RLIMIT_DATA, (2**29, 2**29))
for name in sys.argv[1:]:
    try:
        lsl.LslSource(name).open()
    except HardwareError as error:
        print(json.dumps(str(error)))
"""


def outlet(name, count=1, rate_hz=0.0, form="string", note=""):
    info = pylsl.StreamInfo(
        name, "EEG" if form != "string" else "Markers", count, rate_hz, form, ""
    )
    info.desc().append_child_value("note", note)
    return pylsl.StreamOutlet(info, max_buffered=1 if rate_hz > 1000 else 3000)


@contextmanager
def acquiring(name, signal):
    """Opened on a stream's first samples."""

    def begin():
        signal.wait_for_consumers(20)
        signal.push_chunk(np.random.default_rng(0).normal(0, 20, (50, 2)))

    threading.Thread(target=begin, daemon=True).start()
    with Acquisition(LslSource(name)) as acquisition:
        yield acquisition


def poll_until(acquisition, reached, meanwhile=lambda: None):
    deadline_s = time.monotonic() + 30
    while not reached():
        assert time.monotonic() < deadline_s, acquisition.status
        meanwhile()
        acquisition.poll(0.02)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_streams_that_claim_too_much_are_refused_before_any_buffer_is_made():
    claims = [(3000, 10.0, ""), (1, 3e5, ""), (1024, 5000.0, ""), (2, 0.01, "")]
    claims.append((2, 100.0, "x" * MOST_HEADER_BYTES))
    names = [unique_name() for _ in claims]
    outlets = [
        outlet(name, count, rate_hz, "int8", note)
        for name, (count, rate_hz, note) in zip(names, claims, strict=True)
    ]
    said = subprocess.check_output([sys.executable, "-c", OPEN_UNDER_CAP, *names], timeout=60)
    wanted = ["3000 channels", "at 300000 Hz", "1024 channels at 5000 Hz", "at 0.01 Hz", "4 MiB"]
    for name, words, line in zip(names, wanted, said.splitlines(), strict=True):
        assert name in json.loads(line) and words in json.loads(line)
    assert not any(each.have_consumers() for each in outlets)


def test_bad_markers_are_left_out_and_named_while_the_signal_goes_on():
    name, texts = unique_name(), []
    signal, markers = outlet(name, 2, 100.0, "float32"), outlet(f"{name}-markers")

    def says(words):
        return lambda: words in (acquisition.status.source_problem or "")

    with acquiring(name, signal) as acquisition:
        acquisition.subscribe(lambda chunk: texts.extend(own.text for own in chunk.markers))
        for text in ("before", "x" * 2 * limits.MOST_MARKER_BYTES, "after"):
            markers.push_sample([text])
        poll_until(acquisition, lambda: "after" in texts and says("64 KiB")())
        assert texts == ["before", "after"]

        poll_until(acquisition, says("far more"), lambda: markers.push_chunk([["x" * 9999]] * 100))
        assert len(texts) < 1000
        poll_until(
            acquisition, lambda: not markers.have_consumers(), lambda: markers.push_sample("x")
        )

        wide = outlet(f"{name}-markers", count=5000)
        poll_until(acquisition, says("5000 channels"))
        assert not wide.have_consumers()

        samples = acquisition.status.samples
        signal.push_chunk(np.ones((10, 2)))
        poll_until(acquisition, lambda: acquisition.status.samples >= samples + 10)
        assert says("5000 channels")()


def test_a_signal_that_floods_is_let_go(monkeypatch):
    monkeypatch.setattr(limits, "MOST_VALUES_PER_S", 1000)
    name = unique_name()
    signal = outlet(name, 2, 100.0, "float32")
    with acquiring(name, signal) as acquisition:
        poll_until(
            acquisition,
            lambda: "far more" in (acquisition.status.source_problem or ""),
            lambda: signal.push_chunk(np.ones((1000, 2))),
        )
        began_s = time.monotonic()
        acquisition.poll(0.05)
        assert time.monotonic() - began_s > 0.04  # It must not spin.
        assert acquisition.status.samples < 20_000


def test_a_backlog_is_no_flood_but_only_ten_seconds_can_be_saved():
    allowance = limits.Allowance(100, now_s=0)
    allowance.renew(600)
    assert allowance.left >= 100 * 600
    allowance.renew(600)
    assert allowance.left == 100 * 10


def test_buffers_hold_a_quarter_of_an_hour_of_usual_eeg_and_stay_bounded_at_the_limits():
    assert limits.buffer_s(64, 1000) == limits.buffer_s(1, 0) == 900
    for count in (1, 50, 2048):
        rate_hz = limits.fastest_hz(count)
        assert 10 < limits.buffer_s(count, rate_hz) < 2**29 / (8 * count * rate_hz)
