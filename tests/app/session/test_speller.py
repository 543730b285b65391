"""Whole speller sessions without windows, faster than real time."""

import numpy as np

from app.protocols.writing import UNDO
from app.session import speller
from app.session.demo import run_until
from app.session.rig import virtual_rig
from app.session.run import Phase
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from tests.app.session.virtual import connect, settle, wait


def calibrate(visit, **subject):
    connect(visit, **subject)
    speller.calibrate(visit, np.random.default_rng(1))
    settle(visit)


def spell(visit, goal):
    speller.spell(visit, goal, np.random.default_rng(2))
    return visit.run.task.protocol


def test_free_spelling_writes_what_the_subject_means_without_any_cue(visit):
    calibrate(visit, strength=2.0, text="YES 42")
    protocol = spell(visit, None)
    run_until(visit, lambda: len(protocol.state.symbols) == 6, 600)
    visit.stop()
    settle(visit)
    assert protocol.state.text == "YES 42"
    assert not [m for m in read_recording(visit.run.path).markers if m.kind == "cue"]


def test_after_pause_esc_and_undo_the_recording_decodes_to_the_live_text(visit, evoke):
    calibrate(visit, strength=2.0)
    protocol = spell(visit, "WATER")
    for written, interrupt in enumerate((visit.pause, visit.blank), 1):
        run_until(visit, lambda count=written: len(protocol.state.symbols) == count, 600)
        wait(visit, 3.5)
        interrupt()
        wait(visit, 60)
        assert (visit.run.phase, len(protocol.state.symbols)) == (Phase.PAUSED, written)
        visit.resume()
    run_until(visit, lambda: len(protocol.state.symbols) == 3, 600)
    visit.order(UNDO)
    settle(visit)
    decoded = evoke("decode", visit.run.path, "--model", visit.models["p300"].path, "--json")
    assert protocol.state.text == decoded.json["text"] == "WATER"


def test_fixed_repetitions_show_exactly_that_many_flashes(visit):
    calibrate(visit, strength=2.0)
    visit.settings = visit.settings.changed("speller.dynamic_stopping", False)
    visit.settings = visit.settings.changed("speller.repetitions", 6)
    protocol = spell(visit, "OK")
    settle(visit)
    assert protocol.state.text == "OK"
    assert sum(m.kind == "flash" for m in read_recording(visit.run.path).markers) == 2 * 6 * 12


def test_without_a_response_calibration_warns_and_spelling_is_at_chance(visit):
    calibrate(visit, strength=0.0)
    assert "chance" in " ".join(visit.model("p300").warnings)
    visit.settings = visit.settings.changed("speller.repetitions", 3)
    protocol = spell(visit, "THE QUICK BROWN FOX JUMPS")
    settle(visit)
    assert len(protocol.state.symbols) == 25
    assert protocol.state.correct <= 4  # By chance, more happens less than once in a thousand.


def test_the_display_latency_is_added_to_each_marker_once(tmp_path):
    def flash_times_s(latency_ms):
        settings = Settings().changed("timing.latency_ms", latency_ms)
        visit = Visit(virtual_rig(VirtualClock()), tmp_path, settings)
        connect(visit)
        speller.calibrate(visit, np.random.default_rng(1))
        wait(visit, 10)
        visit.close()
        return np.array(
            [m.time_s for m in read_recording(visit.run.path).markers if m.kind == "flash"]
        )

    np.testing.assert_allclose(flash_times_s(14) - flash_times_s(0), 0.014)


def test_a_model_for_other_channels_is_refused_before_anything_flashes(visit):
    calibrate(visit)
    connect(visit, channels=("Fz", "Cz", "Pz", "Oz"))
    visit.attempt(lambda: spell(visit, "A"))
    assert "PO7" in visit.notice.text
    assert not visit.running
