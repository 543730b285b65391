"""Each fault is injected into a running session, which must pause, keep all, and go on."""

import os
import subprocess
import sys
import time
from contextlib import suppress

import numpy as np
import psutil
import pytest

from app.protocols.writing import Writing
from app.session import profiles, speller
from app.session.demo import run_until
from app.session.rig import live_rig
from app.session.run import Phase
from app.session.settings import Settings, SourceSettings
from app.session.visit import Visit
from hardware.errors import HardwareError
from hardware.formats.reading import read_recording
from processing.recording import Chunk
from stimuli.display.messages import Dismiss, Failed
from tests.app.session.virtual import settle

SUBJECT = SourceSettings("simulator", strength=3.0)
QUICK = Settings().changed("speller.pause_s", 0.5).changed("speller.threshold", 0.999)


def until(visit, reached):
    if not visit.rig.threaded:
        run_until(visit, reached, 300)
    deadline_s = time.monotonic() + 120
    while not reached():
        assert time.monotonic() < deadline_s, (visit.notice, visit.run and visit.run.problem)
        visit.poll()
        time.sleep(0.02)


def spell_first_letter(visit, speller_model, word):
    visit.settings = QUICK
    visit.open_model(speller_model, keep=True)
    visit.connect_to(SUBJECT)
    until(visit, lambda: not visit.busy)
    speller.spell(visit, word, np.random.default_rng(1))
    until(visit, lambda: visit.state(Writing).symbols)


def expect_pause(visit, words):
    until(visit, lambda: visit.run.phase is Phase.PAUSED and words in (visit.run.problem or ""))


def expect_word(visit, word, gaps=0):
    until(visit, lambda: not visit.busy)
    assert visit.state(Writing).text == word
    recording = read_recording(visit.run.path)
    assert np.sum(np.diff(recording.times_s) > 0.005) == gaps
    assert [marker.value for marker in recording.markers if marker.kind == "result"] == list(word)


def vanish(timeout_s):
    raise HardwareError("The stream has gone.")


@pytest.mark.parametrize("read", [lambda timeout_s: Chunk.of_markers(9), vanish])
def test_a_stream_that_stalls_or_vanishes(visit, speller_model, monkeypatch, read):
    spell_first_letter(visit, speller_model, "OK")
    with monkeypatch.context() as fault:
        fault.setattr(visit.simulator, "read", read)
        expect_pause(visit, "The signal is lost")
    visit.simulator.read(0)  # What the amplifier sent meanwhile never arrives.
    expect_word(visit, "OK", gaps=1)


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on file sizes")
def test_a_disk_that_fills(visit, speller_model):
    import resource

    spell_first_letter(visit, speller_model, "FULL")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (visit.run.path.stat().st_size + 100, limits[1]))
    try:
        while not visit.acquisition.status.recorder_problem:  # The recorder keeps real time.
            visit.rig.clock.advance(0.05)
            visit.poll()
            time.sleep(0.02)
        expect_pause(visit, "")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert "space" in visit.run.problem
    while visit.acquisition.status.recorder_problem:
        time.sleep(0.05)
    visit.resume()
    expect_word(visit, "FULL")


def test_a_monitor_that_is_unplugged(visit, speller_model, monkeypatch):
    spell_first_letter(visit, speller_model, "OK")
    display = visit.session.display
    display.send(Dismiss())
    with monkeypatch.context() as fault:  # As the real window reports it.
        fault.setattr(display, "receive", lambda: [Failed("The monitor was unplugged.")])
        expect_pause(visit, "unplugged")
    visit.resume()
    expect_word(visit, "OK")


def test_a_worker_and_a_stimulus_process_that_are_killed(tmp_path, speller_model):
    visit, children = Visit(live_rig(), tmp_path, QUICK), []
    try:
        spell_first_letter(visit, speller_model, "OK")
        for name, words in (("worker", "decoder stopped"), ("display", "window closed")):
            children.append(getattr(visit.session, name).pid)
            psutil.Process(children[-1]).kill()
            expect_pause(visit, words)
            visit.resume()
            until(visit, lambda: visit.run.phase is Phase.RUNNING)
        expect_word(visit, "OK")
        children += [visit.session.worker.pid, visit.session.display.pid]
    finally:
        visit.close()
    assert not any(map(psutil.pid_exists, children))


DOOMED_CONSOLE = """
import sys
from pathlib import Path
from tests.app.session.test_faults import *

profile = profiles.create_profile("P01")
visit = Visit(live_rig(), profile.folder, QUICK)
visit.welcome(profile, profile.folder, QUICK)
spell_first_letter(visit, Path(sys.argv[1]), "SAVED")
visit.poll()
print(visit.run.path, visit.rig.clock(), sep="\\n", flush=True)
until(visit, lambda: False)
"""


def test_a_console_that_is_killed(visit, speller_model, pytestconfig):
    command = [sys.executable, "-c", DOOMED_CONSOLE, speller_model]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, cwd=pytestconfig.rootpath
    ) as console:
        path, last_s = console.stdout.readline().strip(), float(console.stdout.readline())
        children = psutil.Process(console.pid).children(recursive=True)
        console.kill()
    assert len(children) >= 2
    until_s = time.monotonic() + 30
    for child in children:
        with suppress(psutil.NoSuchProcess):
            while child.status() != psutil.STATUS_ZOMBIE:
                assert time.monotonic() < until_s
                time.sleep(0.05)
    assert read_recording(path).times_s[-1] > last_s - 2

    profile = profiles.open_profile("P01")
    visit.welcome(profile, profile.folder, profile.load_settings())
    visit.connect_to(visit.settings.source)
    settle(visit)
    assert speller.unfinished(visit).text.startswith("S")
    speller.carry_on(visit, speller.unfinished(visit), np.random.default_rng(2))
    settle(visit)
    assert visit.state(Writing).text == "SAVED"
    assert speller.unfinished(visit) is None
